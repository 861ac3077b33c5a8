using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>A branch, and the value of its test on the edge that is taken.</summary>
internal sealed record Decision(Node Branch, bool Outcome);

/// <summary>The part of one body that control crosses after one node and before another.</summary>
internal sealed class Segment(Node from, Node to)
{
    /// <summary>Every search stops after this many nodes, so that a very long body costs each of its channels little.</summary>
    public const int MostNodes = 2_000;

    private const int MostBranches = 64;

    /// <summary>The nodes on any way between the two.</summary>
    public List<Node> Nodes => field ??= FindNodes();

    /// <summary>The branches that decide whether control arrives: one of their edges leads there, and the other does not.</summary>
    public List<Decision> Decisions => field ??=
    [
        .. from branch in Nodes.Prepend(@from).Distinct().Where(node => node is { Test: not null, Next.Count: 2 }).Take(MostBranches)
           let leads = branch.Next.ConvertAll(next => Leads(next, branch))
           where leads[0] != leads[1]
           select new Decision(branch, leads[0] == branch.Test!.OutcomeOfFirstEdge),
    ];

    public static IEnumerable<Node> After(Node node) => node.Later.Take(MostNodes);

    private List<Node> FindNodes()
    {
        var earlier = new HashSet<Node>(to.Previous.Reach(node => node == from ? [] : node.Previous).Take(MostNodes));
        return from == from.Body.Entry
            ? [.. earlier]
            : [.. from.Successors.Reach(node => node != to && earlier.Contains(node) ? node.Successors : []).Where(earlier.Contains)];
    }

    private bool Leads(Node start, Node branch) =>
        new[] { start }.Reach(node => node == branch ? [] : node.Next).Take(MostNodes).Contains(to);
}
