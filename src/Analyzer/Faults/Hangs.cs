using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Finds a run that waits for a receive loop and never completes the channel.
/// <para>
/// It lets one thing go wrong on the way to a completion, and follows the rest of that run: through the
/// handlers of the frame, then through each caller, where a failed task throws at its join. The run is saved
/// by any step that may complete the channel, earlier or later. It hangs if it comes to a wait for the loop first.
/// </para>
/// </summary>
internal sealed class Hangs(Survey survey, HashSet<Node> waits)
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

    public static Hang? Find(Survey survey)
    {
        if (survey.Escapes || !survey.Touches.Any(touch => touch.Side == Ends.Send))
        {
            return null;
        }

        var completes = survey.Touches.Any(IsCompletion);
        foreach (var (_, step) in survey.Steps)
        {
            if (Survey.Direct(step).FirstOrDefault(touch => touch.Operation is Operation.Receive or Operation.WaitToReceive) is not { } loop
                || step.Node.Instruction is Sync || !survey.LoopsUntilCompletion(step))
            {
                continue;
            }

            var search = new Hangs(survey, WaitsFor(step, survey));
            var detour = completes ? search.Detour() : null;
            if (detour is not null || (!completes && ExpectsCompletion(step) && search.OutlastsSenders()))
            {
                return new Hang(Spot.Of(loop), detour);
            }
        }

        return null;
    }

    private static bool IsCompletion(Touch touch) => touch.Operation == Operation.Complete;

    private static bool ExpectsCompletion(Step loop) => loop.Node.Instruction is not Operate { Operation: Operation.Receive } || Source.Catches(loop.Node, "ChannelClosedException");

    /// <summary>The nodes that do not end before the loop does: the loop, what waits for it, what waits for that, and so on.</summary>
    private static HashSet<Node> WaitsFor(Step loop, Survey survey)
    {
        var completions = survey.Steps.Select(entry => entry.Step).Where(step => Survey.Direct(step).Any(touch => touch.Member == "Completion"));
        var callers = survey.Steps.SelectMany(entry => Survey.Entered(entry.Step).Select(callee => (callee, entry.Step))).ToLookup(call => call.callee.Body, call => call.Step);
        return
        [
            .. completions.Append(loop).SelectMany(step => survey.UsesOf(step).Waits).Reach(wait => callers[wait.Body]
                .Where(call => wait.Body.Kind != BodyKind.Iterator || survey.LoopsUntilCompletion(call))
                .SelectMany(call => survey.UsesOf(call).Waits)),
        ];
    }

    private bool Waits(Root root) => root.Frame is { } frame && frame.Steps.Exists(step => waits.Contains(step.Node));

    private bool MayComplete(Step step) => survey.Does(step, Operation.Complete);

    /// <summary>Whether the loop is waited for, and every sender comes to an end.</summary>
    private bool OutlastsSenders()
    {
        static bool Sends(Touch touch) => touch.Side == Ends.Send;
        bool GoesOnForEver(Step step) => !Routes.CanReturn(step) || Routes.LoopOf(step, Routes.Normal).Any(other => other.Node.Instruction is Call { Callee.Method.Name: "WaitForNextTickAsync" });

        return survey.Roots.Any(Waits) && !survey.Roots.Any(root => root.Repeats && root.Touches.Any(Sends)) && survey.Steps.All(entry =>
            !survey.TouchesOf(entry.Step).Any(Sends) || (!GoesOnForEver(entry.Step) && (Survey.Direct(entry.Step).Any() || Survey.Entered(entry.Step).Any())));
    }

    private Detour? Detour() => (
        from root in survey.Roots
        where root.Frame is not null && !root.Rivals.Any(IsCompletion)
        from run in RunsOf(root.Frame!)
        where run.Ending == Ending.Hangs || (run.Ending == Ending.Returns && !root.Repeats && survey.Roots.Any(other => other.Repeats && Waits(other)))
        select run.Detour).FirstOrDefault();

    private IReadOnlyList<Run> RunsOf(Frame frame) => _runs.Settle(frame, whileWorking: [], () =>
    {
        var completers = frame.Steps.FindAll(MayComplete);
        var covered = new HashSet<Step>(Routes.After(completers, Routes.All));
        var inherited = completers.Where(step => !covered.Contains(step)).SelectMany(step => Survey.Entered(step).SelectMany(RunsOf).SelectMany(run => Continue(run, step, frame)));
        var runs = completers.Count == 0 ? [] : Failing(frame, completers, covered).Concat(Returning(frame, completers)).Concat(inherited);
        return [.. runs.GroupBy(run => run.Ending, (_, same) => same.First())];
    });

    private IEnumerable<Run> Failing(Frame frame, List<Step> completers, HashSet<Step> covered)
    {
        var ahead = Routes.Before(completers, frame.Steps, Routes.Normal);
        var endings = new Dictionary<Step, List<Ending>>();

        // A throw statement leads to no completion itself, but the branch that it is in does.
        var onTheWay = Routes.From([frame.Steps[0]], Routes.Normal).Where(step => step.Locals.IsSeeded && !covered.Contains(step) && !MayComplete(step) && (ahead.Contains(step) || !Routes.CanReturn(step)));
        return from step in onTheWay
               from handler in step.OnThrow
               from ending in endings.GetOrAdd(handler, _ => Endings(frame, [handler], Routes.Written, waits.Contains))
               let failure = _failures.At(step.Node)
               where failure is not null && !(ending == Ending.Throws && failure.IsSwallowedAt(step.Node))
               select new Run(ending, new Detour(failure.Cause, Throws: true, step.Node.Syntax, CompletionsIn(completers)));
    }

    /// <summary>The run in which the only sender returns before a completion that is otherwise sure.</summary>
    private IEnumerable<Run> Returning(Frame frame, List<Step> completers)
    {
        var completions = CompletionsIn(completers);
        if (completions.LastOrDefault() is not { } last || Repetition.IsConditional(last, frame.Body.Syntax) || frame.Key.Seed is not null
            || !frame.Steps.Exists(step => survey.Awaited(step).Any(touch => touch.Side == Ends.Send))
            || !Routes.From([frame.Steps[0]], Routes.Normal, MayComplete).Any(Routes.IsExit) || !Reports.Shapes.IsProved(survey.Judge.Verdict(Ends.Send).Verdict))
        {
            return [];
        }

        return Source.Inside(frame.Body.Syntax).OfType<ReturnStatementSyntax>()
            .Where(exit => exit.SpanStart < last.SpanStart && !completions.Exists(completion => completion.SpanStart < exit.SpanStart && exit.Parent!.Contains(completion)))
            .Select(exit => new Run(Ending.Returns, new Detour(new Spot("a return", frame.Body.Name, exit.GetLocation()), Throws: false, exit, completions)));
    }

    private static List<SyntaxNode> CompletionsIn(List<Step> completers) =>
        [.. completers.Where(step => Survey.Direct(step).Any(IsCompletion)).Select(step => step.Node.Syntax).Distinct().OrderBy(syntax => syntax.SpanStart)];

    /// <summary>How the run of a callee goes on in the frame whose step started it.</summary>
    private IEnumerable<Run> Continue(Run run, Step step, Frame frame)
    {
        var uses = survey.UsesOf(step);
        var throws = run.Ending == Ending.Throws;

        // An exception that ends a thread or an async void method ends the process.
        var crashes = throws && (step.Node.Instruction is Call { Thread: not null } || Survey.Entered(step).Any(callee => callee.Body is { Kind: BodyKind.Async, Method.ReturnsVoid: true }));
        if (crashes || uses.IsWatched || uses.Waits.Any(wait => wait.Body != step.Node.Body && !waits.Contains(wait)))
        {
            return [];
        }

        if (uses.Waits.Contains(step.Node) && run.Ending == Ending.Hangs)
        {
            return [run];
        }

        // A callee that holds the loop and has ended all the same is no longer anything to wait for.
        var holdsLoop = Survey.Entered(step).Any(callee => callee.Steps.Exists(inner => waits.Contains(inner.Node)));
        bool IsWait(Node node) => run.Ending == Ending.Hangs ? uses.Waits.Contains(node) : waits.Contains(node) && !(holdsLoop && uses.Waits.Contains(node));
        IEnumerable<Step> Edges(Step from) => throws && uses.Waits.Contains(from.Node) ? from.OnThrow : from.Next;

        var start = Edges(step).ToList();
        var passesOn = throws && Routes.From(start, Edges, MayComplete).Any(later => uses.Waits.Contains(later.Node) && later.OnThrow.Count == 0 && !IsWait(later.Node));
        return Endings(frame, start, Edges, IsWait).Concat(passesOn ? [Ending.Throws] : [])
            .Where(ending => run.Ending != Ending.Hangs || ending == Ending.Hangs)
            .Select(ending => run with { Ending = ending });
    }

    /// <summary>How the run can end. Which handler takes an exception is left to chance, but any other branch may depend on the failure.</summary>
    private List<Ending> Endings(Frame frame, IEnumerable<Step> start, Edges edges, Func<Node, bool> isWait)
    {
        static bool Dispatches(Step step) => Routes.IsHandler(step.Node) && step.Next.Count > 0;
        Ending? EndingAt(Node node) => isWait(node) ? Ending.Hangs : node == node.Body.Throw ? Ending.Throws : node == node.Body.Exit ? Ending.Returns : null;

        // What follows the next creation waits for another instance.
        return
        [
            .. Routes.From(start, Routes.Written, step => !Dispatches(step)).Where(step => !Dispatches(step))
                .Select(way => Routes.From([way], edges, step => isWait(step.Node) || step.Node == frame.Key.Seed?.Node).ToList())
                .Where(reached => !reached.Exists(step => MayComplete(step) || Routes.EndsProcess(step)))
                .SelectMany(reached => reached.Select(step => EndingAt(step.Node)).OfType<Ending>())
                .Distinct(),
        ];
    }
}
