using Topology.Analyzer.Model;

namespace Topology.Analyzer.Flow;

/// <summary>Finds the ways past the nodes of a frame at which there is nothing to see. Most of a long body is of no interest.</summary>
internal sealed class Shortcuts(Heap heap, FrameKey frame)
{
    /// <summary>An await lets the caller go on, and may be of any task. After the last few in a row, more add nothing.</summary>
    private const int AwaitsKept = 8;

    private readonly Dictionary<StatementRun, List<int>> _stops = [];

    /// <summary>Where control can go on from the node without doing anything; null if the node has to be executed.</summary>
    public IEnumerable<Node>? From(Node node, Locals locals)
    {
        if (node.StatementRun is { } run && run.StartedBy(node) is { } from && NextStop(run, from, locals) is var to && to > from)
        {
            var onward = to < run.Length ? [run[to]] : run.Exits;
            return onward.Concat(run.Handlers(from, to));
        }

        return node is { Instruction: Skip { Target: null } or Declare, Next.Count: > 0 } ? node.Successors : null;
    }

    /// <summary>The position of the next statement that can touch the channel or has to be kept.</summary>
    private int NextStop(StatementRun run, int from, Locals locals)
    {
        var stop = _stops.GetOrAdd(run, Stops).FirstFrom(from) ?? run.Length;
        foreach (var (variable, value) in locals.Bindings)
        {
            if (run.MatteringTo(variable).FirstFrom(from) is { } use && use < stop && heap.IsHot(value, frame.Scope))
            {
                stop = use;
            }
        }

        return run.LastAwaits(AwaitsKept, from, stop) ?? stop;
    }

    /// <summary>The statements that matter whatever the variables hold. If the heap grows meanwhile, the flow is solved again.</summary>
    private List<int> Stops(StatementRun run)
    {
        var hot = run.Mentioned(heap.HotSubjects(frame.Scope)).SelectMany(run.MatteringTo);
        var seeded = frame.Seed?.Node is { } seed && seed.StatementRun == run ? run.Mattering([run.PositionOf(seed.Index)]) : [];
        return [.. run.Exporting.Union(hot).Union(seeded).OrderBy(position => position)];
    }
}
