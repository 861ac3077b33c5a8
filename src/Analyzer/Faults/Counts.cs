using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Finds the reads of <c>Count</c> that are not prepared for a channel that cannot count.</summary>
internal static class Counts
{
    public static IReadOnlyList<NamedLocation> Unguarded(Survey survey)
    {
        if (survey.Operations.Any(touch => touch is { Kind: Operation.Inspect, Member: "CanCount" }))
        {
            return [];
        }

        var reads =
            from touch in survey.Operations
            where touch.Kind == Operation.Count
            where !Source.Catches(touch.Node, nameof(NotSupportedException)) && !survey.MayBeMeantForAnother(touch)
            select NamedLocation.Of(touch);
        return [.. reads.Distinct()];
    }
}
