using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>Appends nodes to a body.</summary>
internal sealed class Emitter(Body body)
{
    private int _temporaries;

    public Body Body => body;

    /// <summary>The node that the next one follows.</summary>
    public Node Tail { get; set; } = body.Entry;

    public Node Handler { get; set; } = body.Throw;

    public bool InFilter { get; set; }

    public Variable Temporary(bool isVolatile = false) => new($"t{_temporaries++}", body) { IsVolatile = isVolatile };

    public void Emit(Instruction instruction, SyntaxNode syntax)
    {
        var node = body.Add(instruction, syntax);
        node.OnThrow = CanThrow(instruction) ? Handler : null;
        node.InFilter = InFilter;
        Tail.Next.Add(node);
        Tail = node;
    }

    /// <summary>Emits an instruction and gives its result.</summary>
    public Variable Value(Instruction instruction, SyntaxNode syntax)
    {
        var target = Temporary();
        Emit(instruction with { Target = target }, syntax);
        return target;
    }

    /// <summary>Marks a place that does nothing of interest but may throw.</summary>
    public void MayThrow(SyntaxNode syntax)
    {
        Emit(new Skip(), syntax);
        Tail.OnThrow = Handler;
    }

    public void Escape(IEnumerable<Variable?> values, string reason, SyntaxNode syntax)
    {
        if (values.OfType<Variable>().ToList() is { Count: > 0 } inputs)
        {
            Emit(new Opaque(inputs, reason), syntax);
        }
    }

    /// <summary>Emits a branch that takes exactly one of the arms.</summary>
    public void Either(SyntaxNode syntax, params IEnumerable<Action> arms)
    {
        var (start, end) = (Tail, body.Add(new Skip(), syntax));
        foreach (var arm in arms)
        {
            Tail = start;
            arm();
            Tail.Next.Add(end);
        }

        Tail = end;
    }

    /// <summary>Emits a loop that runs any number of times.</summary>
    public void Loop(SyntaxNode syntax, Action round)
    {
        Emit(new Skip(), syntax);
        var head = Tail;
        round();
        Tail.Next.Add(head);
        Tail = head;
        Emit(new Skip(), syntax);
    }

    private bool CanThrow(Instruction instruction) => instruction switch
    {
        Access { Field.Symbol: null } => false,
        Access { Field: { IsStatic: true, Symbol.ContainingType: var type } } =>
            !type.StaticConstructors.IsEmpty && (instruction is Load || !type.Same(body.Method.ContainingType)),
        Access access => MayBeNull(access.Object),
        Function function => MayBeNull(function.Receiver),
        Join join => join.Kind is JoinKind.Wait or JoinKind.Impatient or JoinKind.Thread,
        Call call => !call.Spawns || call.Thread is not null,
        Combine combine => combine.Kind is not (Combination.All or Combination.Unwrap),
        Defer defer => defer.Kind != Deferred.Task,

        // An iterator that is disposed of at a yield runs its finally blocks.
        Opaque or Create or Project or NewSemaphore or NewCollection or Operate or Advance or Sync or Acquire or Yield => true,
        _ => false,
    };

    private bool MayBeNull(Variable? owner) => owner is not null && owner != body.Unit[0].This;
}
