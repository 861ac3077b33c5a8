using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>TOPO107: finds the reads of <c>Count</c> that are not prepared for a channel that cannot count.</summary>
internal static class UnsupportedCountSearch
{
    public static IReadOnlyList<NamedLocation> Find(ChannelUsage usage)
    {
        if (usage.Operations.Any(operation => operation is { Kind: Operation.Inspect, Member: "CanCount" }))
        {
            return [];
        }

        var reads =
            from operation in usage.Operations
            where operation.Kind == Operation.Count && !usage.MayBeMeantForAnother(operation)
            where !NodeFacts.CatchesAround(operation.Node).Any(clause => clause.Names(nameof(NotSupportedException)))
            select NamedLocation.Of(operation);
        return [.. reads.Distinct()];
    }
}
