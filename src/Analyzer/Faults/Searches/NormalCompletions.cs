using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>Tells which code can complete the channel in a run without exceptions, and without first waiting for a receiver to end.</summary>
/// <param name="waits">The nodes that do not end before the receiver does.</param>
internal sealed class NormalCompletions(HashSet<Node> waits)
{
    private readonly Dictionary<FrameGraph, bool> _graphs = [];

    public bool In(FrameGraph graph) => _graphs.Once(graph, whileWorking: false, () =>
        Walk.From([graph.Entry], Walk.Normal, point => waits.Contains(point.Node) && !point.Loop.Any(member => member != point && At(member))).Any(At));

    /// <summary>A completion that is not the point's own or that of a callee is in a callback, which may run at any time.</summary>
    public bool At(ProgramPoint point) => point.Operations.Any(operation => operation.Kind == Operation.Complete
        && !point.Callees.Any(callee => callee.Operations.Contains(operation))) || (point.May(Operation.Complete) && point.Callees.Any(In));
}
