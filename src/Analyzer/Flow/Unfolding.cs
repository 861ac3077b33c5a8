using Topology.Analyzer.Model;

namespace Topology.Analyzer.Flow;

/// <summary>
/// Unfolds a body's graph into a frame's steps, one for each node and content of the live variables. In a
/// seeded frame the seed's node may always run without making the tracked value, and makes it at most once.
/// </summary>
internal sealed class Unfolding
{
    /// <summary>Beyond this many steps for a node, the others are merged into one.</summary>
    private const int MostStepsPerNode = 16;

    private readonly Solver _solver;
    private readonly Frame _frame;

    /// <summary>By the node's index, and by whether the seed is past, ahead or here.</summary>
    private readonly Dictionary<int, List<Step>> _steps = [];
    private readonly Worklist<Step> _pending = new();
    private readonly HashSet<Node> _beforeSeed;
    private readonly List<Node> _ahead = [];

    /// <summary>For each node, the last search for steps that passed it.</summary>
    private readonly int[] _passed;
    private int _search;
    private Set<Atom> _result = [];

    private Unfolding(Solver solver, Frame frame)
    {
        (_solver, _frame, _passed) = (solver, frame, new int[frame.Body.Nodes.Count]);
        _beforeSeed = frame.Key.Seed is { Node: var seed } ? [.. new[] { seed }.Reach(node => node.Previous)] : [];
    }

    /// <summary>Replaces the frame's steps, and gives the hot part of what it returns or yields.</summary>
    public static Set<Atom> Unfold(Solver solver, Frame frame) => new Unfolding(solver, frame).Run();

    private Set<Atom> Run()
    {
        var (body, key) = (_frame.Body, _frame.Key);
        var inputs = body.Parameters.Prepend(body.This).Concat(body.Captures).Select((variable, index) => (variable, value: key.Inputs[index]));
        _frame.Steps.Clear();
        StepAt(body.Entry, inputs.Aggregate(new Locals([], IsSeeded: key.Seed is null), (all, input) => all.With(input.variable, input.value)), isSeed: false);
        if (body.Defect is { } defect)
        {
            _frame.Steps[0].Work = _solver.Context.Leak(Ends.Both, new Reason($"{body.Name} {defect}", body.Location));
            return [];
        }

        foreach (var step in _pending.Drain())
        {
            _solver.Context.Budget.Spend();
            Take(step);
        }

        return _result.Keep(atom => _solver.Heap.IsHot(atom, key.Scope));
    }

    private void Take(Step step)
    {
        var (node, before) = (step.Node, step.Locals);
        var interpreter = new Interpreter(_solver, _frame.Key.Scope, _frame, node);
        (step.Work, var after) = step.IsSeed ? interpreter.Sow(before) : interpreter.Execute(before);
        if (node.InFilter && step.Work is { } work)
        {
            step.Work = new Unordered(work, new Reason("it is used in an exception filter, which runs out of order", node.Location));
        }

        if (node.Instruction is Return or Yield)
        {
            _result = _result.Union(before[node.Instruction.Operands.First()]);
        }

        step.Next = StepsAt(node.Next, after);
        step.OnThrow = node.OnThrow is { } handler ? StepsAt([handler], before.IsSeeded == after.IsSeeded ? before : before with { IsSeeded = true }) : [];
    }

    /// <summary>The steps at the nodes, or past them where there is nothing to see: most of a long body is of no interest.</summary>
    private List<Step> StepsAt(IEnumerable<Node> nodes, Locals locals)
    {
        var steps = new List<Step>();
        _search++;
        _ahead.AddRange(nodes);
        for (var i = 0; i < _ahead.Count; i++)
        {
            var node = _ahead[i];
            if ((!locals.IsSeeded && !_beforeSeed.Contains(node)) || _passed[node.Index] == _search)
            {
                continue;
            }

            _passed[node.Index] = _search;
            if (node is { Instruction: Skip { Target: null } or Declare, Next.Count: > 0 })
            {
                _ahead.AddRange(node.Successors);
            }
            else if (node.Statement is { } statement && IsCold(statement, locals))
            {
                _ahead.AddRange(statement.Exits);
            }
            else
            {
                steps.Add(StepAt(node, locals, isSeed: false));
                if (!locals.IsSeeded && node == _frame.Key.Seed?.Node)
                {
                    steps.Add(StepAt(node, locals, isSeed: true));
                }
            }
        }

        _ahead.Clear();
        return steps;
    }

    private bool IsCold(Statement statement, Locals locals)
    {
        var (heap, scope, seed) = (_solver.Heap, _frame.Key.Scope, _frame.Key.Seed?.Node);
        foreach (var input in statement.Inputs)
        {
            if (heap.IsHot(locals[input], scope))
            {
                return false;
            }
        }

        foreach (var node in statement.Nodes)
        {
            if (node == seed || heap.MayBeHot(node, scope))
            {
                return false;
            }
        }

        return true;
    }

    private Step StepAt(Node node, Locals locals, bool isSeed)
    {
        locals = locals.LiveAt(node);
        var steps = _steps.GetOrAdd((node.Index * 3) + (isSeed ? 2 : locals.IsSeeded ? 1 : 0), _ => []);
        if (steps.Find(known => known.Locals.Equals(locals)) is { } same)
        {
            return same;
        }

        if (steps.Count == MostStepsPerNode)
        {
            var last = steps[^1];
            var merged = last.Locals.Merge(locals);
            if (!merged.Equals(last.Locals))
            {
                last.Locals = merged;
                _pending.Add(last);
            }

            return last;
        }

        var step = new Step(node, locals, isSeed);
        steps.Add(step);
        _frame.Steps.Add(step);
        _pending.Add(step);
        return step;
    }
}
