using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>Makes each <see cref="Segment"/> once.</summary>
internal sealed class Segments
{
    private readonly Dictionary<(Node From, Node To), Segment> _known = [];

    /// <summary>From the spawn of the first operation to the second.</summary>
    public List<Segment> Between(Race race) => [.. race.Between.Select(Of)];

    /// <summary>From the start of each node's body to the node.</summary>
    public List<Segment> Before(IEnumerable<Node> chain) => [.. chain.Select(node => Of((node.Body.Entry, node)))];

    private Segment Of((Node From, Node To) ends) => _known.GetOrAdd(ends, _ => new Segment(ends.From, ends.To));
}
