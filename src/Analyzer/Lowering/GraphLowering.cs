using Microsoft.CodeAnalysis.FlowAnalysis;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers the edges of one Roslyn control-flow graph. Roslyn leaves exceptions and <c>finally</c> blocks
/// implicit in its regions; here every instruction that can throw gets an edge to its handlers, and a
/// <c>finally</c> block is copied for each place that control goes on to, so paths through it do not mix.
/// </summary>
internal sealed class GraphLowering
{
    private const int MostNodes = 200_000;

    private readonly ControlFlowGraph _graph;
    private readonly MemberLowering _unit;
    private readonly Emitter _emitter;
    private readonly LoweringContext _parts;
    private readonly Node _end;
    private readonly Dictionary<(BasicBlock, FinallyCopy?), Node> _starts = [];
    private readonly Dictionary<(ControlFlowRegion, FinallyCopy?), Node> _landings = [];
    private readonly Stack<(BasicBlock Block, FinallyCopy? Copy)> _pending = new();
    private int _returns;

    private GraphLowering(ControlFlowGraph graph, MemberLowering unit, Emitter emitter)
    {
        (_graph, _unit, _emitter) = (graph, unit, emitter);
        _parts = new LoweringContext(graph, unit, emitter);
        _end = Label();
    }

    /// <summary>Appends the graph to the emitter's body, and leaves the emitter where the graph returns.</summary>
    public static void Append(ControlFlowGraph graph, MemberLowering unit, Emitter emitter) =>
        new GraphLowering(graph, unit, emitter).Run();

    private void Run()
    {
        foreach (var local in new[] { _graph.Root }.Reach(region => region.NestedRegions).SelectMany(region => region.Locals))
        {
            _unit.Declare(local, _emitter.Body);
        }

        foreach (var function in _graph.LocalFunctions)
        {
            _unit.Nested(function, _emitter.Body, () => _graph.GetLocalFunctionControlFlowGraph(function, _unit.Code.Cancellation));
        }

        _emitter.Tail.Next.Add(Start(_graph.Blocks[0], null));
        while (_pending.Count > 0)
        {
            _unit.Code.Cancellation.ThrowIfCancellationRequested();
            if (_emitter.Body.Nodes.Count > MostNodes)
            {
                throw new BudgetExceededException();
            }

            var (block, copy) = _pending.Pop();
            Lower(block, copy);
        }

        // Whoever wrote a handler expects an exception, even where the model sees none.
        var reached = new HashSet<Node>(_landings.Count == 0 ? [] : _emitter.Body.Entry.Later);
        foreach (var unreached in _landings.Where(landing =>
            landing.Key.Item1.EnclosingRegion!.Kind == ControlFlowRegionKind.TryAndCatch && !reached.Contains(landing.Value)))
        {
            _starts.Find((_graph.Blocks[unreached.Key.Item1.FirstBlockOrdinal], unreached.Key.Item2))?.Next.Add(unreached.Value);
        }

        (_emitter.Tail, _emitter.Handler, _emitter.InFilter) = (_end, _emitter.Body.Throw, false);
    }

    private void Lower(BasicBlock block, FinallyCopy? copy)
    {
        _emitter.Tail = _starts[(block, copy)];
        _emitter.Handler = Landing(block.EnclosingRegion, copy);
        _emitter.InFilter = Enclosing(block.EnclosingRegion).Any(region => region.Kind == ControlFlowRegionKind.Filter);
        _parts.FlowCaptures.Finally = copy;
        foreach (var operation in block.Operations)
        {
            var (before, count) = (_emitter.Tail, _emitter.Body.Nodes.Count);
            _parts.Expressions.Lower(operation);
            if (before.Next is [var first] && first.Index == count)
            {
                _emitter.Body.Statements.Add((count, _emitter.Body.Nodes.Count - count));
            }
        }

        if (block is { ConditionalSuccessor: { } jump, BranchValue: { } test })
        {
            var condition = _parts.Conditions.Test(test);
            var jumpsIf = block.ConditionKind == ControlFlowConditionKind.WhenTrue;
            var tested = _emitter.Tail;
            tested.Test = new BranchTest(test.Syntax, OutcomeOfFirstEdge: !jumpsIf);
            foreach (var (outcome, branch) in new[] { (!jumpsIf, block.FallThroughSuccessor!), (jumpsIf, jump) })
            {
                if (test.ConstantValue is not { HasValue: true, Value: bool constant } || constant == outcome)
                {
                    _emitter.Tail = tested;
                    if ((outcome ? condition.WhenTrue : condition.WhenFalse) is { } fact)
                    {
                        _emitter.Emit(fact, test.Syntax);
                    }

                    Follow(branch, null, copy);
                }
            }
        }
        else if (block.FallThroughSuccessor is { } branch)
        {
            Follow(branch, block.BranchValue, copy);
        }
        else
        {
            _emitter.Tail.Next.Add(_end);
        }
    }

    private void Follow(ControlFlowBranch branch, IOperation? value, FinallyCopy? copy)
    {
        if (value is not null && _parts.Expressions.Lower(value) is var result)
        {
            if (branch.Semantics == ControlFlowBranchSemantics.Return)
            {
                _emitter.Emit(new Copy(result) { Target = _emitter.Body.Result }, value.Syntax);
                _emitter.Body.Answer = _returns++ == 0 ? _parts.Conditions.ConditionOf(value) : default;
            }
            else
            {
                _emitter.Escape([result], "thrown", value.Syntax);
            }
        }

        if (branch.Destination is null)
        {
            // A filter that refuses an exception hands it on, like a throw.
            var endsFinally = branch.Semantics == ControlFlowBranchSemantics.StructuredExceptionHandling && !_emitter.InFilter;
            _emitter.Tail.Next.Add(endsFinally && copy is not null ? copy.Next : _emitter.Handler);
            return;
        }

        var next = Start(branch.Destination, copy);
        if (branch.EnteringRegions.SelectMany(region => region.Locals).Select(_unit.Variable).ToList() is { Count: > 0 } locals)
        {
            next = _emitter.Body.Add(new Declare(locals), _graph.OriginalOperation.Syntax, next);
        }

        foreach (var region in branch.FinallyRegions.Reverse())
        {
            next = Start(region, new FinallyCopy(region, next, copy));
        }

        _emitter.Tail.Next.Add(next);
    }

    /// <summary>The node that leads to every handler that an exception thrown in the region can reach first.</summary>
    private Node Landing(ControlFlowRegion region, FinallyCopy? copy)
    {
        for (; region.Kind is not (ControlFlowRegionKind.Root or ControlFlowRegionKind.Try); region = region.EnclosingRegion!)
        {
            if (region.Kind == ControlFlowRegionKind.Finally)
            {
                copy = copy?.Outer;
            }
            else if (region.Kind == ControlFlowRegionKind.Filter)
            {
                return Landing(region.EnclosingRegion!.EnclosingRegion!.NestedRegions[0], copy);
            }
        }

        return region.Kind == ControlFlowRegionKind.Root
            ? _emitter.Body.Throw
            : _landings.GetOrAdd((region, copy), _ => Handlers(region.EnclosingRegion!, copy));
    }

    private Node Handlers(ControlFlowRegion statement, FinallyCopy? copy)
    {
        var landing = Label();
        var handlers = statement.NestedRegions.RemoveAt(0);
        if (statement.Kind == ControlFlowRegionKind.TryAndFinally)
        {
            landing.Next.Add(Start(handlers[0], new FinallyCopy(handlers[0], Landing(statement, copy), copy)));
            return landing;
        }

        landing.Next.AddRange(handlers.Select(handler => Start(handler, copy)));
        landing.ExpectsError = handlers.Any(handler => handler.ExceptionType is { Name: not ("Object" or "Exception") } type
            && !type.Name.EndsWith("CanceledException", StringComparison.Ordinal));
        _unit.Code.Facts.NoteCatches(landing, handlers, _graph);
        if (!handlers.Any(CatchesAll))
        {
            landing.Next.Add(Landing(statement, copy));
        }

        return landing;
    }

    private static bool CatchesAll(ControlFlowRegion handler) =>
        handler.Kind == ControlFlowRegionKind.Catch
            && (handler.ExceptionType.Is("System.Object") || handler.ExceptionType.Is("System.Exception"));

    private Node Start(ControlFlowRegion region, FinallyCopy? copy) => Start(_graph.Blocks[region.FirstBlockOrdinal], copy);

    private Node Start(BasicBlock block, FinallyCopy? copy)
    {
        // Code that does not compile can jump out of a finally block.
        while (copy is not null && (block.Ordinal < copy.Region.FirstBlockOrdinal || block.Ordinal > copy.Region.LastBlockOrdinal))
        {
            copy = copy.Outer;
        }

        return _starts.GetOrAdd((block, copy), key =>
        {
            _pending.Push(key);
            return Label();
        });
    }

    private Node Label() => _emitter.Body.Add(new Skip(), _graph.OriginalOperation.Syntax);

    /// <summary>The regions of this graph around a block. Above a lambda's root lie those of the graph that it is written in.</summary>
    private static IEnumerable<ControlFlowRegion> Enclosing(ControlFlowRegion region)
    {
        for (; region.Kind != ControlFlowRegionKind.Root; region = region.EnclosingRegion!)
        {
            yield return region;
        }
    }
}

/// <summary>One copy of a <c>finally</c> block, the node it goes on to, and the copy that it lies in.</summary>
internal sealed record FinallyCopy(ControlFlowRegion Region, Node Next, FinallyCopy? Outer);
