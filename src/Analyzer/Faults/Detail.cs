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

    public static void Restore(Frame frame, Budget budget)
    {
        var detail = new Detail(frame, budget);
        foreach (var step in frame.Steps.ToList())
        {
            step.Next = detail.Bridge(step, step.Node.Next, step.Next);
            step.OnThrow = detail.Bridge(step, step.Node.OnThrow is { } handler ? [handler] : [], step.OnThrow);
        }
    }

    /// <summary>Adds the steps that lie between one step and those that follow it, and gives the first of them.</summary>
    private List<Step> Bridge(Step from, List<Node> nodes, List<Step> targets)
    {
        // Ways that hold different values lead to different steps, and must not be joined.
        var bindings = from.Locals.Bindings.Keep(binding => binding.Variable != from.Node.Instruction.Target)
            .Concat(targets.SelectMany(target => target.Locals.Bindings));
        var locals = new Locals(bindings.ToSet(), from.Locals.IsSeeded || from.IsSeed);
        var pending = new Stack<Step>();
        List<Step> At(Node node)
        {
            budget.Spend();
            node = Shortened(node);
            var known = targets.FindAll(target => target.Node == node);
            return known.Count > 0 || !frame.Follows(node, locals) ? known : [_added.GetOrAdd((node, locals.LiveAt(node)), Add)];
        }

        Step Add((Node Node, Locals Locals) at)
        {
            pending.Push(new Step(at.Node, at.Locals, isSeed: false));
            return pending.Peek();
        }

        var first = nodes.SelectMany(At).ToList();
        while (pending.Count > 0)
        {
            var step = pending.Pop();
            frame.Steps.Add(step);
            (step.Next, step.OnThrow) = ([.. step.Node.Next.SelectMany(At)], step.Node.OnThrow is { } handler ? At(handler) : []);
        }

        return first;
    }

    private Node Shortened(Node node)
    {
        if (node.Stretch is not { } stretch || stretch.StartedBy(node) is not { } from)
        {
            return node;
        }

        var to = stretch.PositionOf(_executed.FirstFrom(node.Index) ?? int.MaxValue);
        return stretch[Math.Max(from, to - LongestStretch)];
    }
}
