using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>The calls and spawns that lead to an operation, outermost first. The last node is the operation's own.</summary>
internal sealed class CallChain(Node node, CallChain? inner)
{
    public Node Node => node;

    public CallChain? Inner => inner;

    public List<Node> ToList()
    {
        var nodes = new List<Node>();
        for (var link = this; link is not null; link = link.Inner)
        {
            nodes.Add(link.Node);
        }

        return nodes;
    }
}
