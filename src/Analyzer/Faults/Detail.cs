using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Puts back the nodes that the flow stepped over because they cannot touch the channel. No verdict depends on
/// them, but a fault does: they throw, catch, branch and signal. The steps that are added have no work.
/// </summary>
internal sealed class Detail(Frame frame, Budget budget)
{
    /// <summary>Of more statements in a row than this, only the last are put back.</summary>
    private const int LongestStretch = 32;

    private readonly Dictionary<(Node, Locals), Step> _added = [];
    private readonly List<int> _executed = [.. frame.Steps.Select(step => step.Node.Index).Distinct().OrderBy(index => index)];
    private readonly Stack<Step> _pending = new();
    private readonly List<Step> _found = [];

    public static void Restore(Frame frame, Budget budget)
    {
        var detail = new Detail(frame, budget);
        foreach (var step in frame.Steps.ToList())
        {
            step.Next = detail.Bridge(step, step.Node.Next, step.Next);
            step.OnThrow = step.Node.OnThrow is { } handler ? detail.Bridge(step, [handler], step.OnThrow) : [];
        }
    }

    /// <summary>Adds the steps that lie between one step and those that follow it, and gives the first of them.</summary>
    private Step[] Bridge(Step from, List<Node> nodes, Step[] targets)
    {
        if (nodes is [var next] && targets is [var only] && only.Node == next)
        {
            return targets;
        }

        // Ways that hold different values lead to different steps, and must not be joined.
        var kept = from.Locals.With(from.Node.Instruction.Target, Foreign.Value).Bindings;
        var bindings = targets.Aggregate(kept, (all, target) => all.Union(target.Locals.Bindings));
        var locals = new Locals(bindings, from.Locals.IsSeeded || from.IsSeed);
        var first = StepsAt(nodes, locals, targets);
        while (_pending.Count > 0)
        {
            var step = _pending.Pop();
            frame.Steps.Add(step);
            step.Next = StepsAt(step.Node.Next, locals, targets);
            step.OnThrow = step.Node.OnThrow is { } handler ? StepsAt([handler], locals, targets) : [];
        }

        return first;
    }

    private Step[] StepsAt(List<Node> nodes, Locals locals, Step[] targets)
    {
        budget.Spend();
        _found.Clear();
        foreach (var written in nodes)
        {
            var (node, count) = (Shortened(written), _found.Count);
            foreach (var target in targets)
            {
                if (target.Node == node)
                {
                    _found.Add(target);
                }
            }

            if (_found.Count == count && frame.Follows(node, locals))
            {
                _found.Add(Added(node, locals.LiveAt(node)));
            }
        }

        return [.. _found];
    }

    private Step Added(Node node, Locals locals)
    {
        if (!_added.TryGetValue((node, locals), out var step))
        {
            _pending.Push(_added[(node, locals)] = step = new Step(node, locals, isSeed: false));
        }

        return step;
    }

    private Node Shortened(Node node)
    {
        if (node.StatementRun is not { } run || run.StartedBy(node) is not { } from)
        {
            return node;
        }

        var to = run.PositionOf(_executed.FirstFrom(node.Index) ?? int.MaxValue);
        return run[Math.Max(from, to - LongestStretch)];
    }
}
