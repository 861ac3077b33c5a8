namespace Topology.Analyzer.Model;

/// <summary>The nodes from which a goal can be reached. The walk back from it crosses a <see cref="StatementRun"/> in one step.</summary>
internal sealed class NodesLeadingTo
{
    private readonly HashSet<Node> _nodes;

    /// <summary>For each run that was crossed, the index below which all its nodes lead to the goal.</summary>
    private readonly Dictionary<StatementRun, int> _crossed = [];

    public NodesLeadingTo(Node goal) => _nodes = [.. new[] { goal }.Reach(Before)];

    public bool Contains(Node node) =>
        _nodes.Contains(node) || (node.StatementRun is { } run && _crossed.TryGetValue(run, out var end) && node.Index < end);

    private IEnumerable<Node> Before(Node node)
    {
        if (node.StatementRun is not { } run || run.StartedBy(node) is null or 0)
        {
            return node.Previous;
        }

        _crossed[run] = Math.Max(node.Index, _crossed.TryGetValue(run, out var end) ? end : 0);
        return [run[0]];
    }
}
