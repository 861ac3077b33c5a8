using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Finds a run that skips the completion of the channel, and then waits for its receive loop.
/// <para>
/// It lets one thing go wrong on the way to a completion, and follows the rest of that run: through the
/// handlers of the frame, then through each caller, where a failed task throws at its join. The run is saved
/// by any step that may complete the channel, earlier or later. It hangs if it comes to a wait for the loop first.
/// </para>
/// </summary>
/// <param name="waits">The nodes that do not end before the loop does.</param>
internal sealed class Detours(Survey survey, HashSet<Node> waits)
{
    private readonly Dictionary<Frame, IReadOnlyList<Run>> _runs = [];
    private readonly Failures _failures = new(survey);

    private enum Ending
    {
        Hangs,
        Throws,
        Returns,
    }

    /// <summary>How a frame ends once its completion has been skipped.</summary>
    private sealed record Run(Ending Ending, Detour Detour);

    private Routes Routes => survey.Routes;

    public Detour? Find() => (
        from root in survey.Roots
        where root.Frame is not null && !root.Rivals.Any(IsCompletion)
        from run in RunsOf(root.Frame!)
        where run.Ending == Ending.Hangs
            || (run.Ending == Ending.Returns && !root.Repeats && survey.Roots.Any(other => other.Repeats && Waits(other)))
        select run.Detour).FirstOrDefault();

    public bool Waits(Root root) => root.Frame is { } frame && Waits(frame);

    private static bool IsCompletion(ChannelOperation touch) => touch.Kind == Operation.Complete;

    private static List<SyntaxNode> CompletionsIn(List<Step> completers) => [.. completers
        .Where(step => Survey.Direct(step).Any(IsCompletion))
        .Select(step => step.Node.Syntax)
        .Distinct()
        .OrderBy(syntax => syntax.SpanStart)];

    /// <summary>An exception that ends a thread or an <c>async void</c> method ends the process.</summary>
    private static bool CrashesIfItThrows(Step step) => step.Node.Instruction is Call { Thread: not null }
        || Survey.Entered(step).Any(callee => callee.Body is { Kind: BodyKind.Async, Method.ReturnsVoid: true });

    private bool Waits(Frame frame) => frame.Steps.Exists(step => waits.Contains(step.Node));

    private bool MayComplete(Step step) => survey.OperationsOf(step).Any(IsCompletion);

    private IReadOnlyList<Run> RunsOf(Frame frame) => _runs.Settle(frame, whileWorking: [], () =>
    {
        var completers = frame.Steps.FindAll(MayComplete);
        if (completers.Count == 0)
        {
            return [];
        }

        var covered = new HashSet<Step>(Routes.After(completers, Routes.All));
        var inherited =
            from step in completers.Except(covered)
            from inner in Survey.Entered(step).SelectMany(RunsOf)
            from run in Continue(inner, step, frame)
            select run;
        var runs = Failing(frame, completers, covered).Concat(Returning(frame, completers)).Concat(inherited);
        return [.. runs.FirstOfEach(run => run.Ending)];
    });

    private IEnumerable<Run> Failing(Frame frame, List<Step> completers, HashSet<Step> covered)
    {
        var ahead = Routes.Before(completers, frame.Steps, Routes.Normal);
        var endings = new Dictionary<Step, List<Ending>>();

        // A throw statement leads to no completion itself, but the branch that it is in does.
        return from step in Routes.From([frame.Entry], Routes.Normal)
               where step.Locals.IsSeeded && !covered.Contains(step) && !MayComplete(step)
               where ahead.Contains(step) || !Routes.CanReturn(step)
               from handler in step.OnThrow
               from ending in endings.GetOrAdd(handler, _ => Endings(frame, [handler], Routes.Written, waits.Contains))
               let failure = _failures.At(step.Node)
               where failure is not null && !(ending == Ending.Throws && failure.IsSwallowedAt(step.Node))
               select new Run(ending, new Detour(failure.Cause, Throws: true, step.Node.Syntax, CompletionsIn(completers)));
    }

    /// <summary>The run in which the only sender returns before a completion that is otherwise sure.</summary>
    private IEnumerable<Run> Returning(Frame frame, List<Step> completers)
    {
        var (body, completions) = (frame.Body, CompletionsIn(completers));
        if (completions.LastOrDefault() is not { } last
            || Repetition.IsConditional(last, body.Syntax)
            || frame.Key.Seed is not null
            || !frame.Steps.Exists(step => survey.Awaits(step, Ends.Send))
            || !Routes.From([frame.Entry], Routes.Normal, MayComplete).Any(Routes.IsExit)
            || !survey.Analysis.Verdict(Ends.Send).Verdict.IsProved())
        {
            return [];
        }

        return from exit in Source.Inside(body.Syntax).OfType<ReturnStatementSyntax>()
               where exit.SpanStart < last.SpanStart
               where !completions.Exists(completion => completion.SpanStart < exit.SpanStart && exit.Parent!.Contains(completion))
               let cause = new NamedLocation("a return", body.Name, exit.GetLocation())
               select new Run(Ending.Returns, new Detour(cause, Throws: false, exit, completions));
    }

    /// <summary>How the run of a callee goes on in the frame whose step started it.</summary>
    private IEnumerable<Run> Continue(Run run, Step step, Frame frame)
    {
        var (joins, isWatched) = survey.UsesOf(step);
        var (throws, hangs) = (run.Ending == Ending.Throws, run.Ending == Ending.Hangs);
        if ((throws && CrashesIfItThrows(step)) || isWatched || joins.Any(join => join.Body != step.Node.Body && !waits.Contains(join)))
        {
            return [];
        }

        if (hangs && joins.Contains(step.Node))
        {
            return [run];
        }

        // A callee that holds the loop and has ended all the same is no longer anything to wait for.
        var holdsLoop = Survey.Entered(step).Any(Waits);
        bool IsWait(Node node) => hangs ? joins.Contains(node) : waits.Contains(node) && !(holdsLoop && joins.Contains(node));
        bool HandsOn(Step later) => joins.Contains(later.Node) && later.OnThrow.Length == 0 && !IsWait(later.Node);
        IEnumerable<Step> Edges(Step from) => throws && joins.Contains(from.Node) ? from.OnThrow : from.Next;

        var start = Edges(step).ToList();
        var handsOnFailure = throws && Routes.From(start, Edges, MayComplete).Any(HandsOn);
        return Endings(frame, start, Edges, IsWait)
            .Concat(handsOnFailure ? [Ending.Throws] : [])
            .Where(ending => !hangs || ending == Ending.Hangs)
            .Select(ending => run with { Ending = ending });
    }

    /// <summary>How the run can end. Which handler takes an exception is chance, but any other branch may depend on the failure.</summary>
    private List<Ending> Endings(Frame frame, IEnumerable<Step> start, Edges edges, Func<Node, bool> isWait)
    {
        static bool IsChosen(Step step) => !step.Node.IsHandler || step.Next.Length == 0;
        Ending? EndingAt(Node node) => node switch
        {
            _ when isWait(node) => Ending.Hangs,
            _ when node == node.Body.Throw => Ending.Throws,
            _ => node == node.Body.Exit ? Ending.Returns : null,
        };

        // What follows the next creation waits for another instance.
        var endings =
            from way in Routes.From(start, Routes.Written, IsChosen).Where(IsChosen)
            let reached = Routes.From([way], edges, step => isWait(step.Node) || step.Node == frame.Key.Seed?.Node).ToList()
            where !reached.Exists(step => MayComplete(step) || Routes.EndsProcess(step))
            from step in reached
            select EndingAt(step.Node);
        return [.. endings.OfType<Ending>().Distinct()];
    }
}
