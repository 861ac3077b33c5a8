using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;

namespace Topology.Analyzer.Faults;

/// <summary>Finds the receives that lose a race, are dropped, and then overlap with another receive, which they rob.</summary>
internal sealed class Races(Survey survey)
{
    private const int DeepestHelper = 4;

    private Routes Routes => survey.Routes;

    public IReadOnlyList<LostRace> Find()
    {
        var overlaps = survey.Analysis.Overlaps.On(Ends.Receive);
        if (overlaps.Count == 0)
        {
            return [];
        }

        var lost =
            from at in survey.Steps
            let node = at.Step.Node
            where survey.UsesOf(at.Step).IsWatched
            from receive in Receives(at.Step, depth: 0).Take(1)
            from robbed in overlaps.Select(overlap => Robbed(receive, overlap, at.Frame)).OfType<ChannelOperation>().Take(1)
            let isCancellable = survey.Source.MayPassToken(receive.Node.Syntax) || survey.Source.MayPassToken(node.Syntax)
            where !isCancellable || !HasOwnToken(at.Step, at.Frame)
            let race = new RacingTask(survey, isCancellable).Lost(node, node.Instruction.Target)
            where race is not null
            let member = race.Instruction is Combine { Kind: Combination.Any } ? nameof(Task.WhenAny) : "WaitAsync"
            select new LostRace(NamedLocation.Of(receive.Member, node), NamedLocation.Of(member, race), robbed.Node.Location);
        return [.. lost.FirstOfEach(found => found.Receive)];
    }

    private static bool GivesValue(Body body) => !body.Method.ReturnsVoid && body.Kind != BodyKind.Iterator
        && (!body.Method.ReturnType.IsTask() || body.Method.ReturnType is INamedTypeSymbol { IsGenericType: true });

    /// <summary>Whether the step makes, arms or cancels a token source.</summary>
    private static bool ControlsToken(Step step) => step.Node.Instruction is Call { Callee.Method: var method }
        && method.ContainingType.Is("System.Threading.CancellationTokenSource")
        && method.Name is not ("get_Token" or "get_IsCancellationRequested" or nameof(IDisposable.Dispose));

    /// <summary>The other receive of the overlap, unless it is just a rival in the same race.</summary>
    private ChannelOperation? Robbed(ChannelOperation receive, Overlap overlap, Frame frame)
    {
        var other = overlap.First == receive ? overlap.Second : overlap.Second == receive ? overlap.First : null;
        if (other is null || other == receive)
        {
            return other;
        }

        var races = frame.Steps.Where(step => step.Node.Instruction is Combine { Kind: Combination.Any or Combination.Impatient });
        var before = frame.Steps.Except(Routes.After(races, Routes.All));
        return before.Any(step => survey.OperationsOf(step).Contains(other) && survey.UsesOf(step).IsWatched) ? null : other;
    }

    /// <summary>The receives whose one message may be the result of the step.</summary>
    private IEnumerable<ChannelOperation> Receives(Step step, int depth)
    {
        var inHelpers =
            from callee in Survey.Entered(step)
            where depth < DeepestHelper && GivesValue(callee.Body) && !callee.Steps.Exists(ControlsToken)
            from inner in callee.Steps
            where !survey.Awaited(inner).IsEmpty && !Routes.Repeats(inner, Routes.Normal)
            from touch in Receives(inner, depth + 1)
            select touch;
        var own = step.Node.Instruction is Advance ? [] : Survey.Direct(step).Where(touch => touch.Kind == Operation.Receive);
        return own.Concat(inHelpers);
    }

    /// <summary>Whether each run of the step has a token source to itself.</summary>
    private bool HasOwnToken(Step step, Frame frame) =>
        Routes.LoopOf(step, Routes.All) is { Count: > 0 } loop ? loop.Any(ControlsToken) : frame.Steps.Exists(ControlsToken);
}
