using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>A loop or a branch around a node.</summary>
/// <param name="Part">The body of the loop, or the arm of the branch, that holds the node.</param>
internal abstract record Enclosure(Location Part)
{
    public bool Contains(Node node) => node.Location.SourceTree == Part.SourceTree && Part.SourceSpan.Contains(node.Location.SourceSpan);

    internal sealed record Branch(Location Part) : Enclosure(Part);

    /// <param name="Length">How many rounds it makes; null unless constants tell.</param>
    /// <param name="CanBeCutShort">A jump or a <c>yield</c> can skip rounds, or parts of them.</param>
    /// <param name="Quantities">The names and numbers in the expression that limits it.</param>
    internal sealed record Loop(Location Part, double? Length, bool CanBeCutShort, Set<string> Quantities) : Enclosure(Part);
}
