namespace Topology.Analyzer.Model;

/// <summary>The nodes from which a goal can be reached. The walk back from it crosses a <see cref="Stretch"/> in one step.</summary>
internal sealed class Approach
{
    private readonly HashSet<Node> _nodes;

    /// <summary>For each stretch that was crossed, the index below which all its nodes lead to the goal.</summary>
    private readonly Dictionary<Stretch, int> _crossed = [];

    public Approach(Node goal) => _nodes = [.. new[] { goal }.Reach(Before)];

    public bool Contains(Node node) =>
        _nodes.Contains(node) || (node.Stretch is { } stretch && _crossed.TryGetValue(stretch, out var end) && node.Index < end);

    private IEnumerable<Node> Before(Node node)
    {
        if (node.Stretch is not { } stretch || stretch.StartedBy(node) is null or 0)
        {
            return node.Previous;
        }

        _crossed[stretch] = Math.Max(node.Index, _crossed.TryGetValue(stretch, out var end) ? end : 0);
        return [stretch[0]];
    }
}
