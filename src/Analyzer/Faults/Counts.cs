using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Finds the reads of <c>Count</c> that are not prepared for a channel that cannot count.</summary>
internal static class Counts
{
    public static IReadOnlyList<Spot> Unguarded(Survey survey) => survey.Touches.Any(touch => touch is { Operation: Operation.Inspect, Member: "CanCount" }) ? [] :
    [
        .. survey.Touches
            .Where(touch => touch.Operation == Operation.Count && !Source.Catches(touch.Node, nameof(NotSupportedException)) && !survey.MayBeMeantForAnother(touch))
            .Select(Spot.Of)
            .Distinct(),
    ];
}
