using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>A body that is called on a lock, and the variable that holds the lock there.</summary>
internal sealed record LockCall(Body Body, Variable Lock, bool OpensScope)
{
    /// <summary>Its caller holds a permit, which it may release.</summary>
    public bool EndsScope { get; init; }
}

/// <summary>
/// Reads the code of a lock that the program builds round a semaphore, where disposing of a scope releases the permit.
/// <para>
/// It marks every variable and field that can lead to the semaphore, starting from the calls that are made on one lock. The
/// lock keeps others out if nothing marked leaves that code, no such call releases a permit that it does not hold, and each
/// <c>Dispose</c> of a marked object releases at most one. <see cref="Mutexes"/> shows that a scope is disposed of once.
/// </para>
/// </summary>
/// <param name="releasesUnheld">Whether a node releases a permit that its own body has not acquired.</param>
internal sealed class LockWrapper(CodeBase code, Func<Node, bool> releasesUnheld)
{
    private const int Several = 2;
    private const int MostBodies = 16;

    private readonly HashSet<object> _marked = [];
    private readonly HashSet<Body> _bodies = [];
    private readonly HashSet<Body> _functions = [];
    private readonly HashSet<Body> _disposers = [];
    private readonly Dictionary<Body, int> _releases = [];

    /// <summary>The nodes of the lock's code that make a semaphore.</summary>
    public IEnumerable<Node> Semaphores => Nodes.Where(node => node.Instruction is NewSemaphore);

    private IEnumerable<Node> Nodes => _bodies.SelectMany(body => body.Nodes);

    public bool MayHoldSemaphore(Variable? variable) => variable is not null && _marked.Contains(variable);

    /// <param name="type">The class of the lock; null if it is a bare semaphore, with extension methods.</param>
    public bool KeepsCount(INamedTypeSymbol? type, List<LockCall> calls)
    {
        calls.ForEach(call => Enter(call.Body, call.Lock));
        var isClosed = type is null || AddDisposers(type);
        for (var known = -1; isClosed && known != _marked.Count + _bodies.Count;)
        {
            known = _marked.Count + _bodies.Count;
            isClosed = _bodies.Count <= MostBodies && _bodies.All(body => body is { Defect: null, Kind: not BodyKind.Iterator })
                && Nodes.ToList().TrueForAll(node => Follow(node, type));
        }

        return isClosed && calls.TrueForAll(call => Releases(call.Body) <= (call.EndsScope ? 1 : 0))
            && calls.TrueForAll(call => call.OpensScope || !MayHoldSemaphore(call.Body.Result))
            && _disposers.All(body => Releases(body) <= 1 && !MayHoldSemaphore(body.Result))
            && _functions.All(body => !MayHoldSemaphore(body.Result));
    }

    public static IEnumerable<IMethodSymbol> DisposersOf(INamedTypeSymbol type) => type.GetMembers().OfType<IMethodSymbol>()
        .Where(method => !method.IsStatic && method.Name.Split('.')[^1] is nameof(IDisposable.Dispose) or "DisposeAsync"
            && method.Parameters.IsEmpty);

    /// <summary>Whether it is an object that the lock's code is sure to have in sight.</summary>
    private static bool IsLocal(Variable? owner) =>
        owner?.Original is { } known && (known.Definition is Allocate || known == known.Owner.Unit[0].This);

    private void Enter(Body body, Variable? marked)
    {
        _bodies.Add(body);
        Mark(marked);
    }

    private bool Mark(object? holder)
    {
        _ = holder is not null && _marked.Add(holder);
        return true;
    }

    private bool AddDisposers(INamedTypeSymbol type)
    {
        var bodies = DisposersOf(type).Select(code.BodyToCall).ToList();
        foreach (var body in bodies.OfType<Body>())
        {
            _disposers.Add(body);
            Enter(body, body.This);
        }

        return type.BaseType?.SpecialType is SpecialType.System_Object or SpecialType.System_ValueType && !bodies.Contains(null)
            && type.AllInterfaces.All(contract => !code.Owns(contract));
    }

    /// <summary>Marks what the node passes the semaphore to. False if that may be code which is not read.</summary>
    private bool Follow(Node node, INamedTypeSymbol? lockType)
    {
        var instruction = node.Instruction;
        return instruction switch
        {
            NewSemaphore => Mark(instruction.Target),
            Allocate { Type: { } type } when type.Same(lockType) => false,
            Allocate { Type: var type } when MayHoldSemaphore(instruction.Target) => type is not null && AddDisposers(type),
            _ when !instruction.Operands.Any(MayHoldSemaphore) => true,
            Copy or Join or Defer { Kind: Deferred.Task } => Mark(instruction.Target),
            Load load => !_marked.Contains(load.Field) || Mark(load.Target),
            Store store when MayHoldSemaphore(store.Value) => IsLocal(store.Object) && Mark(store.Field) && Mark(store.Object!.Original),
            Store or Acquire or Release or Pass or NoObject or Return => true,
            Function { Callee: { IsVirtual: false } callee } function when code.BodyToCall(callee) is { } body =>
                Follow(function, body) && (_functions.Add(body) | Mark(function.Target)),
            Call { Callee: null, Spawns: false } call => !call.Arguments.Any(MayHoldSemaphore),
            Call { Callee: { IsVirtual: false } callee, Spawns: false } call when code.BodyToCall(callee) is { } body => Follow(call, body),
            _ => false,
        };
    }

    private bool Follow(Reference reference, Body callee)
    {
        var given = callee.Parameters.Where((_, index) => MayHoldSemaphore((reference as Call)?.Arguments.ElementAtOrDefault(index)))
            .ToList();
        given.ForEach(parameter => Mark(parameter));
        if (given.Count > 0 && reference.Receiver is { } receiver)
        {
            Mark(receiver);
            Mark(receiver.Original);
        }

        Enter(callee, MayHoldSemaphore(reference.Receiver) ? callee.This : null);
        return (given.Count == 0 || reference.Receiver is null || IsLocal(reference.Receiver))
            && (!MayHoldSemaphore(callee.Result) || Mark(reference.Target));
    }

    /// <summary>How many permits one call can release without having acquired them: 0, 1, or 2 for more.</summary>
    private int Releases(Body body) => _releases.GetOrAdd(body, _ =>
    {
        _releases[body] = Several;
        var releasing = body.Nodes.FindAll(node => Releases(node) > 0);
        return releasing is [] ? 0 : releasing is [var only] && !only.Later.Contains(only) ? Releases(only) : Several;
    });

    private int Releases(Node node) => node.Instruction switch
    {
        _ when !node.Instruction.Operands.Any(MayHoldSemaphore) => 0,
        Release { Kind: LockKind.Semaphore } => releasesUnheld(node) ? 1 : 0,
        Call { Callee: { } callee } => Releases(code.BodyToCall(callee)!),
        Call => _functions.Select(Releases).DefaultIfEmpty().Max(),
        _ => 0,
    };
}
