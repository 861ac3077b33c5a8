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

    private Routes Routes => survey.Routes;

    private Verdict Senders => survey.Analysis.Verdict(Ends.Send).Verdict;

    public static Refusals? Find(Survey survey)
    {
        var isUnbounded = survey.Site.Factory.Name.StartsWith("CreateUnbounded", StringComparison.Ordinal);
        return !isUnbounded && survey.Operations.Any(touch => touch.Kind == Operation.TrySend) ? new Overflows(survey).Find() : null;
    }

    private static bool Sends(ChannelOperation touch) => touch.SendsMessage;

    private bool Sends(Step step) => survey.OperationsOf(step).Any(Sends);

    private bool MakesRoom(Step step) => survey.Awaits(step, Ends.Receive);

    private Refusals? Find()
    {
        var dropped =
            from at in survey.Steps
            from touch in Survey.Direct(at.Step)
            where touch.Kind == Operation.TrySend && !survey.MayBeMeantForAnother(touch)
            from drop in new[] { at }.Reach(Callers)
            where survey.Source.FateOf(drop.Step.Node.Syntax) == Source.Fate.Dropped && !AsksForRoom(drop.Frame)
            group (Drop: drop, Operation: touch) by NamedLocation.Of(touch.Member, drop.Step.Node) into same
            let findsRoom = same.All(one => FindsRoom(one.Drop.Step, one.Drop.Frame))
            select new Unheeded(same.Key, findsRoom, same.Any(one => FeedsItself(one.Operation)));
        return dropped.ToList() is [_, ..] attempts
            ? new Refusals(attempts, MostSends(survey.Analysis.Program), IsSizedForItsItems(), IsSignal())
            : null;
    }

    /// <summary>The calls that are given the answer of the step.</summary>
    private IEnumerable<(Frame Frame, Step Step)> Callers((Frame Frame, Step Step) at) =>
        at.Frame.Body.Kind == BodyKind.Plain && survey.Source.FateOf(at.Step.Node.Syntax) == Source.Fate.Returned
            ? survey.Steps.Where(up => up.Step.Node.Instruction is Call { Spawns: false } && Survey.Entered(up.Step).Contains(at.Frame))
            : [];

    /// <summary>Whether the frame looks before it sends, and no other sender is known to take the room meanwhile.</summary>
    private bool AsksForRoom(Frame frame) => Senders != Verdict.Many && frame.Steps.Exists(step =>
        survey.Awaited(step).Any(touch => touch.Kind is Operation.WaitToSend or Operation.Count)
        && Routes.After([step], Routes.Normal).Any(Sends));

    private bool FindsRoom(Step send, Frame frame)
    {
        var fillers = frame.Steps.Where(Sends).Concat(frame.Key.Seed?.Node.Instruction is Create ? [] : [frame.Entry]);
        return !Routes.After(fillers, Routes.Written, MakesRoom).Contains(send)
            && (Senders.IsProved() || !Routes.LoopOf(send, Routes.Normal).Where(MakesRoom).Any(survey.LoopsUntilCompletion));
    }

    private bool FeedsItself(ChannelOperation send) =>
        survey.Steps.Any(at => MakesRoom(at.Step) && Routes.LoopOf(at.Step, Routes.All).Any(step => survey.OperationsOf(step).Contains(send)));

    private double MostSends(Routine routine) => _sends.Settle(routine, whileWorking: double.PositiveInfinity, () => routine is Frame frame
        ? frame.Steps.Where(Sends).GroupBy(step => step.Node.Syntax).Sum(same => same.Max(step => MostSends(step, frame)))
        : routine.Works.Select(MostSends).DefaultIfEmpty().Max());

    private double MostSends(Step step, Frame frame) => Math.Max(1, _repetition.Most(step, frame)) * MostSends(step.Work);

    private double MostSends(Work? work) => work switch
    {
        _ when work is null || !survey.OperationsOf(work).Any(Sends) => 0,
        ChannelOperation => 1,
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

        var limits = survey.Steps.Where(at => Sends(at.Step)).SelectMany(at => Repetition.Limits(at.Step, at.Frame));
        return limits.SelectMany(Words).Intersect(Source.ArgumentsOf(survey.Site.Syntax).SelectMany(Words)).Any();
    }

    private bool IsSignal()
    {
        var messages = survey.Operations.Where(Sends)
            .Select(touch => Source.ArgumentsOf(touch.Node.Syntax).FirstOrDefault()?.Expression)
            .ToList();
        return messages.TrueForAll(message =>
            message is not null && message.IsEquivalentTo(messages[0]!, topLevel: false) && survey.Source.IsInvariant(message));
    }
}
