using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>Finds the attempts to send whose answer is dropped, and bounds how many messages the channel is ever offered.</summary>
internal sealed class Overflows(Survey survey)
{
    private readonly Dictionary<Routine, double> _sends = [];
    private readonly Repetition _repetition = new(survey);

    public static Refusals? Find(Survey survey) =>
        survey.Site.Factory.Name.StartsWith("CreateUnbounded", StringComparison.Ordinal) || !survey.Touches.Any(touch => touch.Operation == Operation.TrySend) ? null : new Overflows(survey).Find();

    private static bool Sends(Touch touch) => touch.Operation is Operation.Send or Operation.TrySend;

    private bool Sends(Step step) => survey.TouchesOf(step).Any(Sends);

    private Refusals? Find()
    {
        var attempts = (
            from entry in survey.Steps
            from touch in Survey.Direct(entry.Step)
            where touch.Operation == Operation.TrySend && !survey.MayBeMeantForAnother(touch)
            from drop in new[] { entry }.Reach(Callers)
            where survey.Source.FateOf(drop.Step.Node.Syntax) == Source.Fate.Dropped && !AsksForRoom(drop.Frame)
            select new Unheeded(Spot.Of(touch.Member, drop.Step.Node), FindsRoom(drop.Step, drop.Frame), FeedsItself(touch)))
            .GroupBy(found => found.Spot, (spot, same) => new Unheeded(spot, same.All(found => found.FindsRoom), same.Any(found => found.FeedsItself)))
            .ToList();
        return attempts.Count == 0 ? null : new Refusals(attempts, MostSends(survey.Judge.Program), IsSizedForItsItems(), IsSignal());
    }

    /// <summary>The calls that are given the answer of the step.</summary>
    private IEnumerable<(Frame Frame, Step Step)> Callers((Frame Frame, Step Step) entry) =>
        entry.Frame.Body.Kind == BodyKind.Plain && survey.Source.FateOf(entry.Step.Node.Syntax) == Source.Fate.Returned
            ? survey.Steps.Where(caller => caller.Step.Node.Instruction is Call { Spawns: false } && Survey.Entered(caller.Step).Contains(entry.Frame))
            : [];

    /// <summary>Whether the frame looks before it sends, and no other sender is known to take the room meanwhile.</summary>
    private bool AsksForRoom(Frame frame) => frame.Steps.Exists(step => survey.Awaited(step).Any(touch => touch.Operation is Operation.WaitToSend or Operation.Count)
        && survey.Routes.After([step], Routes.Normal).Any(Sends)) && survey.Judge.Verdict(Ends.Send).Verdict != Verdict.Many;

    private bool FindsRoom(Step send, Frame frame)
    {
        bool MakesRoom(Step step) => survey.Awaited(step).Any(touch => touch.Side == Ends.Receive);
        var fillers = frame.Steps.Where(Sends).Concat(frame.Key.Seed?.Node.Instruction is Create ? [] : [frame.Steps[0]]);
        var isAlone = survey.Judge.Verdict(Ends.Send).Verdict.IsProved();
        return !survey.Routes.After(fillers, Routes.Written, MakesRoom).Contains(send)
            && (isAlone || !survey.Routes.LoopOf(send, Routes.Normal).Any(step => MakesRoom(step) && survey.LoopsUntilCompletion(step)));
    }

    private bool FeedsItself(Touch send) => survey.Steps.Any(entry => survey.Awaited(entry.Step).Any(touch => touch.Side == Ends.Receive)
        && survey.Routes.LoopOf(entry.Step, Routes.All).Any(step => survey.TouchesOf(step).Contains(send)));

    private double MostSends(Routine routine) => _sends.Settle(routine, whileWorking: double.PositiveInfinity, () => routine is Frame frame
        ? frame.Steps.Where(Sends).GroupBy(step => step.Node.Syntax).Sum(same => same.Max(step => Math.Max(1, _repetition.Most(step, frame)) * MostSends(step.Work)))
        : routine.Works.Select(MostSends).DefaultIfEmpty().Max());

    private double MostSends(Work? work) => work switch
    {
        _ when work is null || !survey.TouchesOf(work).Any(Sends) => 0,
        Touch => 1,
        Enter enter => MostSends(enter.Routine),
        Background { Repeats: true } => double.PositiveInfinity,
        Choice choice => choice.Options.Max(MostSends),
        _ => work.Parts.Sum(MostSends),
    };

    /// <summary>Whether the creation names the very number, variable or collection that limits a loop of sends.</summary>
    private bool IsSizedForItsItems()
    {
        static IEnumerable<string> Words(SyntaxNode syntax) => Source.Inside(syntax)
            .Where(part => part is IdentifierNameSyntax || part.IsKind(SyntaxKind.NumericLiteralExpression))
            .Select(part => part.GetFirstToken().ValueText.TrimStart('_'))
            .Except(["Count", "Length", "0"]);

        var capacity = Source.ArgumentsOf(survey.Site.Syntax).SelectMany(Words).ToList();
        return survey.Steps.Where(entry => Sends(entry.Step)).SelectMany(entry => Repetition.Limits(entry.Step, entry.Frame)).SelectMany(Words).Any(capacity.Contains);
    }

    private bool IsSignal() =>
        survey.Touches.Where(Sends).Select(touch => Source.ArgumentsOf(touch.Node.Syntax).FirstOrDefault()?.Expression).ToList() is var messages
        && messages.TrueForAll(message => message is not null && message.IsEquivalentTo(messages[0]!, topLevel: false) && survey.Source.IsInvariant(message));
}
