using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Finds the reads of <c>Count</c> that are not prepared for a channel that cannot count.</summary>
internal static class Counts
{
    public static IReadOnlyList<Spot> Unguarded(Survey survey)
    {
        if (survey.Touches.Any(touch => touch is { Operation: Operation.Inspect, Member: "CanCount" }))
        {
            return [];
        }

        var reads =
            from touch in survey.Touches
            where touch.Operation == Operation.Count
            where !Source.Catches(touch.Node, nameof(NotSupportedException)) && !survey.MayBeMeantForAnother(touch)
            select Spot.Of(touch);
        return [.. reads.Distinct()];
    }
}
