using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>Appends nodes to a body.</summary>
internal sealed class Emitter
{
    /// <summary>For each handler, the node by which a remote exception reaches it.</summary>
    private readonly Dictionary<Node, Node> _unlikely = [];
    private int _temporaries;

    /// <summary>Whether an instruction throws.</summary>
    private enum Risk
    {
        None,

        /// <summary>Only by a slip such as a null operand. That defeats a proof, but is no evidence of an overlap.</summary>
        Remote,
        Real,
    }

    public Emitter(Body body) => (Body, Tail, Handler) = (body, body.Entry, body.Throw);

    public Body Body { get; }

    /// <summary>The node that the next one follows.</summary>
    public Node Tail { get; set; }

    public Node Handler
    {
        get;
        set
        {
            field = value;
            _unlikely.GetOrAdd(value, _ => Body.Add(new Unlikely(), Body.Syntax, value));
        }
    }

    public bool InFilter { get; set; }

    public Variable Temporary(bool isVolatile = false, ITypeSymbol? type = null) =>
        new($"t{_temporaries++}", Body) { IsVolatile = isVolatile, MayBeTask = type?.MayBeTask() ?? true };

    public void Emit(Instruction instruction, SyntaxNode syntax)
    {
        var node = Body.Add(instruction, syntax);
        node.OnThrow = RiskOf(instruction) switch
        {
            Risk.None => null,
            Risk.Remote => _unlikely[Handler],
            _ => Handler,
        };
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

    /// <summary>Notes that the source changes a variable, or the collection in it, at this point.</summary>
    public void NoteChange(IOperation? reference)
    {
        ISymbol? changed = reference switch
        {
            ILocalReferenceOperation { IsDeclaration: false } local => local.Local,
            IParameterReferenceOperation parameter => parameter.Parameter,
            IMemberReferenceOperation member => member.Member,
            _ => null,
        };
        Tail.Changes = changed is null ? Tail.Changes : Tail.Changes.Add(changed);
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
        var (start, end) = (Tail, Body.Add(new Skip(), syntax));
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

    private Risk RiskOf(Instruction instruction) => instruction switch
    {
        Access { Field.Symbol: null } => Risk.None,
        Access { Field: { IsStatic: true, Symbol: { } field } } => RemoteIf(MayRunInitializer(field, always: instruction is Load)),
        Access access => MayBeNull(access.Object) ? Risk.Real : Risk.None,
        Function function => RemoteIf(MayBeNull(function.Receiver)),
        Join { Task: { } task } when Tail.Instruction is Combine { Kind: Combination.Any } race && race.Target == task => Risk.None,
        Join { Kind: JoinKind.Wait or JoinKind.Impatient or JoinKind.Thread } => Risk.Real,
        Call { Spawns: true, Thread: null } => Risk.None,
        Advance { Spawns: true } => Risk.Remote,

        // An async method puts its exception in its task.
        Call { Callee: { IsVirtual: false, Method: { IsAsync: true } method } } call =>
            RemoteIf(MayBeNull(call.Receiver) || MayRunInitializer(method, always: false)),
        Call { Callee.Method.ContainingType: var type } when type.Is("System.Threading.CancellationTokenSource") => Risk.Remote,
        Combine { Kind: Combination.Impatient } => Risk.Real,
        Combine combine => RemoteIf(combine is { Kind: Combination.Quiet } or { RejectsNull: true }),
        Defer defer => RemoteIf(defer.Kind != Deferred.Task),
        NewOptions or OptionAccess => Risk.Remote,
        Create or Project or NewSemaphore or NewCollection or Acquire => Risk.Remote,

        // An iterator that is disposed of at a yield runs its finally blocks.
        Opaque or Call or Operate or Advance or Sync or Yield => Risk.Real,
        _ => Risk.None,
    };

    private static Risk RemoteIf(bool canThrow) => canThrow ? Risk.Remote : Risk.None;

    private bool MayBeNull(Variable? owner) => owner is not null && owner != Body.Unit[0].This;

    /// <param name="always">Even from within the member's own type, whose fields may be initialised as late as their first load.</param>
    private bool MayRunInitializer(ISymbol member, bool always) =>
        !member.ContainingType.StaticConstructors.IsEmpty && (always || !member.ContainingType.Same(Body.Method.ContainingType));
}
