using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Paths;

/// <summary>A lock, by its name. Two with the same name and kind are equal.</summary>
internal sealed record HeldLock(AccessPath Path, LockKind Kind, Variable Variable)
{
    /// <summary>For the lock of a scope, the semaphore as the callee names it.</summary>
    public Variable? Permits { get; init; }

    /// <summary>It is a lock of a library, which only the scope that holds it can release.</summary>
    public bool IsTrusted { get; init; }

    public bool Equals(HeldLock? other) => other is not null && Kind == other.Kind && Path.Equals(other.Path);

    public override int GetHashCode() => Path.GetHashCode();
}

/// <summary>A call that returns with a permit, which is held until its result is disposed of.</summary>
internal sealed record LockScope(DisposedScope Scope, HeldLock Held);

/// <summary>Which locks a body has acquired, and not released, on every way to each of its nodes.</summary>
internal sealed class HeldLocks(CodeBase code, AccessPaths names)
{
    private readonly Dictionary<Body, Dictionary<Node, Set<HeldLock>>> _held = [];
    private readonly Dictionary<Node, LockScope?> _scopes = [];

    public Set<HeldLock> Before(Node node) => Flow(node.Body).Find(node) ?? [];

    /// <summary>Whether the node releases a lock that its body may not hold.</summary>
    public bool IsStray(Node node) =>
        node.Instruction is Release release && Flow(node.Body).Find(node) is { } held && !Holds(held, release);

    /// <summary>Whether each disposal of the scope finds its lock held.</summary>
    public bool IsClosedOnce(LockScope scope) =>
        scope.Scope.Disposals.TrueForAll(disposal => Flow(disposal.Body).Find(disposal)?.Contains(scope.Held) is not false);

    /// <summary>
    /// The scope that the node opens, if it calls a method of a lock, or an extension of one, that returns with a permit. The scope
    /// ends where the result is disposed of or, if there is no result, where a method that gives the permit back is called.
    /// </summary>
    public LockScope? ScopeOf(Node node) => _scopes.GetOrAdd(node, _ =>
    {
        _scopes[node] = null;
        if (SubjectOf(node.Instruction) is not var (call, subject) || Scopes.OpenedBy(node) is not { } scope
            || (scope.Disposals.Count == 0 && (scope.Opened.Instruction.Target is not null || !HasSemaphore(call))))
        {
            return null;
        }

        var held = call.Callee!.Method.TakesAsyncLock()
            ? new HeldLock(names.Of(subject)!, LockKind.Semaphore, subject) { IsTrusted = true }
            : InCaller(call, subject, HeldAtExit);
        return held is null ? null : new LockScope(scope, held);
    });

    /// <summary>The permit that a call of a lock's method gives back.</summary>
    public HeldLock? ReleasedBy(Node node) => SubjectOf(node.Instruction) is var (call, subject) && HasSemaphore(call)
        ? InCaller(call, subject, callee => callee.Nodes.Find(IsStray)?.Instruction is Release { Lock: { } permits } release
            ? new HeldLock(names.Of(permits)!, release.Kind, permits)
            : null)
        : null;

    /// <summary>The one permit that the body's caller holds once the call, or its task, has succeeded.</summary>
    public HeldLock? HeldAtExit(Body body)
    {
        if (Before(body.Exit) is [{ Permits: null, IsTrusted: false } held])
        {
            return held;
        }

        // A method may return the task of the wait, or the result of another overload.
        return body is not { Kind: BodyKind.Plain, Result.Definitions: [{ Instruction: Copy { Source: var returned } }] } ? null
            : body.Answer.WhenTrue is Acquire { Lock: { } permits } acquire && body.Method.ReturnType is INamedTypeSymbol { Arity: 0 } type
                && type.IsTask() ? new HeldLock(names.Of(permits)!, acquire.Kind, permits)
            : SubjectOf(returned?.Definition) is var (call, subject) && call.Callee!.Method.ReturnType.Same(body.Method.ReturnType)
                ? InCaller(call, subject, other => Before(other.Exit) is [{ Permits: null, IsTrusted: false } inner] ? inner : null)
            : null;
    }

    /// <summary>A call by name, and its receiver or first argument.</summary>
    private static (Call Call, Variable Subject)? SubjectOf(Instruction? instruction) =>
        instruction is Call { Callee: { IsVirtual: false, Nested: null, Method: var method }, Spawns: false } call
        && (method.IsStatic && call.Arguments is [var first, ..] ? first : call.Receiver) is { } subject
            ? (call, subject)
            : null;

    /// <summary>Whether it calls an ordinary method of another object of the program, which has a semaphore.</summary>
    private bool HasSemaphore(Call call) =>
        call is { Callee.Method: { IsStatic: false, MethodKind: MethodKind.Ordinary } method, Receiver: { } receiver }
        && receiver != receiver.Owner.Unit[0].This && !Scopes.Disposes(call) && code.Owns(method)
        && method.ContainingType.GetMembers().Any(member => member is IFieldSymbol { Type.Name: nameof(SemaphoreSlim) });

    /// <summary>A permit that the callee reaches from its receiver or first parameter, as the caller names it.</summary>
    private HeldLock? InCaller(Call call, Variable subject, Func<Body, HeldLock?> find) =>
        code.Owns(call.Callee!.Method) && code.OrderingHelpers.IsSmall(call.Callee.Method)
        && code.BodyToCall(call.Callee) is { Defect: null, Kind: not BodyKind.Iterator } callee
        && (callee.Kind != BodyKind.Async || callee.Method.ReturnType.IsTask())
        && find(callee) is { Kind: LockKind.Semaphore } inner
        && inner.Path.Start == (callee.This ?? callee.Parameters[0]) && AccessPaths.IsInput(inner.Path, callee)
        && names.InCaller(inner.Path, callee, new Binding(null, call.Receiver, call.Arguments)) is { } path
            ? new HeldLock(path, LockKind.Semaphore, subject) { Permits = inner.Permits ?? inner.Variable }
            : null;

    private bool Holds(Set<HeldLock> held, Release release) =>
        release.Lock is { } variable && held.Contains(new HeldLock(names.Of(variable)!, release.Kind, variable));

    /// <summary>The locks held on arrival at each node; empty for a body that uses none.</summary>
    private Dictionary<Node, Set<HeldLock>> Flow(Body body) => _held.GetOrAdd(body, _ =>
    {
        // A method that opens a scope of its own while it is being read is taken to hold nothing.
        _held[body] = [];
        var scopes = body.Nodes.Select(node => node.Instruction is Call call && HasSemaphore(call) ? node : Scopes.AcquisitionOf(node))
            .OfType<Node>().Distinct().Select(ScopeOf).OfType<LockScope>().ToList();
        var before = new Dictionary<Node, Set<HeldLock>>();
        var pending = new Worklist<Node>();
        void Arrive(Node node, Set<HeldLock> held)
        {
            if (before.Find(node) is not { } known || !known.IsSubsetOf(held))
            {
                before[node] = before.Find(node)?.Intersect(held) ?? held;
                pending.Add(node);
            }
        }

        if (scopes.Count > 0 || body.Nodes.Exists(node => node.Instruction is Acquire or Release))
        {
            Arrive(body.Entry, []);
        }

        foreach (var node in pending.Drain())
        {
            var held = before[node];
            var after = node.Instruction switch
            {
                Acquire { Lock: { } variable } acquire => held.Add(new HeldLock(names.Of(variable)!, acquire.Kind, variable)),
                Release release when Holds(held, release) => held.Keep(other => !Holds([other], release)),
                Release release => held.Keep(other => other.Kind != release.Kind),
                Join { Suspends: true } or Advance { Suspends: true } or Yield => held.Keep(other => other.Kind == LockKind.Semaphore),
                var other => held.Keep(kept => kept.Path.Start != other.Target),
            };
            after = after.Keep(kept => !kept.Equals(ReleasedBy(node))
                && !scopes.Exists(one => one.Held.Equals(kept) && one.Scope.Disposals.Contains(node)));
            var opened = scopes.Where(one => one.Scope.Opened == node).Select(one => one.Held).ToSet();
            node.Next.ForEach(next => Arrive(next, after.Union(opened)));
            if (node.OnThrow is { } handler)
            {
                Arrive(handler, after);
            }
        }

        return before;
    });
}
