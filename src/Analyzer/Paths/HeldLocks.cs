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

    /// <summary>The scope that the node opens, if it calls a method of a lock, or an extension of one, that returns with a permit.</summary>
    public LockScope? ScopeOf(Node node) => _scopes.GetOrAdd(node, _ =>
    {
        _scopes[node] = null;
        if (node.Instruction is not Call { Callee: { IsVirtual: false, Nested: null, Method: var method }, Spawns: false } call
            || (method.IsStatic && call.Arguments is [var first, ..] ? first : call.Receiver) is not { } subject
            || Scopes.OpenedBy(node) is not { Disposals.Count: > 0 } scope)
        {
            return null;
        }

        var held = method.TakesAsyncLock()
            ? new HeldLock(names.Of(subject)!, LockKind.Semaphore, subject) { IsTrusted = true }
            : HeldAfter(call, subject);
        return held is null ? null : new LockScope(scope, held);
    });

    private HeldLock? HeldAfter(Call call, Variable subject) =>
        code.Owns(call.Callee!.Method) && code.OrderingHelpers.IsSmall(call.Callee.Method)
        && code.BodyToCall(call.Callee) is { Defect: null, Kind: not BodyKind.Iterator } callee
        && Before(callee.Exit) is [{ Kind: LockKind.Semaphore, Permits: null, IsTrusted: false } inner]
        && inner.Path.Start == (callee.This ?? callee.Parameters[0]) && AccessPaths.IsInput(inner.Path, callee)
        && names.InCaller(inner.Path, callee, new Binding(null, call.Receiver, call.Arguments)) is { } path
            ? new HeldLock(path, LockKind.Semaphore, subject) { Permits = inner.Variable }
            : null;

    private bool Holds(Set<HeldLock> held, Release release) =>
        release.Lock is { } variable && held.Contains(new HeldLock(names.Of(variable)!, release.Kind, variable));

    /// <summary>The locks held on arrival at each node; empty for a body that uses none.</summary>
    private Dictionary<Node, Set<HeldLock>> Flow(Body body) => _held.GetOrAdd(body, _ =>
    {
        // A method that opens a scope of its own while it is being read is taken to hold nothing.
        _held[body] = [];
        var scopes = body.Nodes.Select(Scopes.AcquisitionOf).OfType<Node>().Distinct().Select(ScopeOf).OfType<LockScope>().ToList();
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
            after = after.Keep(kept => !scopes.Exists(one => one.Held.Equals(kept) && one.Scope.Disposals.Contains(node)));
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
