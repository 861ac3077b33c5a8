using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Which locks a node surely holds. A lock excludes others only if nobody releases it without holding it;
/// a semaphore must also start with one permit and stay in sight.
/// </summary>
internal sealed class Locks(CodeBase code, AccessPaths names, Origins origins)
{
    private static readonly string[] s_unlockWords = ["Release", "Exit", "Unlock"];

    private readonly Dictionary<Body, Dictionary<Node, Set<Held>>> _held = [];
    private List<Node>? _strayExits;

    private sealed record Held(AccessPath Path, LockKind Kind, Variable Variable)
    {
        public bool Equals(Held? other) => other is not null && Kind == other.Kind && Path.Equals(other.Path);

        public override int GetHashCode() => Path.GetHashCode();
    }

    /// <summary>The locks that keep others out until the node's work, and any await of it, is over.</summary>
    public Set<AccessPath> HeldAt(Node node)
    {
        // A monitor lets its own thread in again, and at an await that thread goes on to other work.
        var suspends = node.Instruction is Advance { Suspends: true } || IsAwaitedAtOnce(node);
        var locks = (Flow(node.Body).Find(node) ?? [])
            .Select(held => suspends && held.Kind != LockKind.Semaphore ? AccessPath.SomeLock : Trust(held))
            .OfType<AccessPath>()
            .ToSet();
        var seemsLocked = node.Body.Method.MethodImplementationFlags.HasFlag(System.Reflection.MethodImplAttributes.Synchronized)
            || (node.OnThrow is { } handler && handler.Later.Prepend(handler).Any(MayUnlock));
        return seemsLocked ? locks.Add(AccessPath.SomeLock) : locks;
    }

    /// <summary>Whether a semaphore may pass a turn between control paths: it is neither a plain lock nor a limit of several.</summary>
    public bool MayBeSignal(Variable? semaphore) => !IsCounting(new Release(semaphore, LockKind.Semaphore))
        && origins.Of(semaphore)?.TrueForAll(IsMutex) is not true;

    /// <summary>The locks held on arrival at the node.</summary>
    public IEnumerable<AccessPath?> HeldBefore(Node node) => (Flow(node.Body).Find(node) ?? []).Select(Trust);

    /// <summary>
    /// Whether cleaning up seems to release a lock that was taken in a way that is not modelled. This only
    /// turns <c>many</c> into <c>unknown</c>, so a guess from names is safe.
    /// </summary>
    private bool MayUnlock(Node node) => node.Instruction switch
    {
        Release release => IsStray(node) && !IsCounting(release),
        _ when Scopes.AcquisitionOf(node) is { Instruction: Call { Callee: { } callee } } =>
            OrderingHelpers.IsNamedLikeLock(callee.Method.Name) && !AdmitsSeveral(callee),
        Call { Callee.Method.Name: var name } => s_unlockWords.Any(word => name.StartsWith(word, StringComparison.Ordinal)),
        _ => false,
    };

    private bool AdmitsSeveral(Callee callee) => code.BodyToCall(callee) is { } body
        && body.Nodes.Exists(node => node.Instruction is Acquire acquire && IsCounting(new Release(acquire.Lock, acquire.Kind)));

    private AccessPath? Trust(Held held) => held.Kind switch
    {
        LockKind.Semaphore when origins.Of(held.Variable) is { Count: > 0 } made && made.TrueForAll(IsMutex) => held.Path.Then(held.Kind),
        LockKind.Semaphore => IsCounting(new Release(held.Variable, held.Kind)) ? null : AccessPath.SomeLock,
        _ when StrayExits().Any(exit => MayBeSame((exit.Instruction as Release)?.Lock, held.Variable)) => AccessPath.SomeLock,
        _ => held.Path.Then(held.Kind),
    };

    private bool IsCounting(Release release) => release.Kind == LockKind.Semaphore && origins.Of(release.Lock) is { } made
        && made.TrueForAll(node => node.Instruction is NewSemaphore { Permits: > 1 });

    private static bool IsAwaitedAtOnce(Node node) =>
        node.Next.Reach(next => next.Instruction is Combine ? next.Next : []).Any(next => next.Instruction is Join { Suspends: true });

    private bool MayBeSame(Variable? one, Variable other) =>
        origins.Of(one) is not { } some || origins.Of(other) is not { } others || some.Exists(others.Contains);

    private List<Node> StrayExits() => _strayExits ??= [.. code.NodesNear(nameof(Monitor.Exit))
        .Where(node => node.Instruction is Function { Callee.Method: var method }
            ? Library.MeaningOf(method) == Meaning.Exit
            : node.Instruction is Release { Kind: not LockKind.Semaphore } && IsStray(node))];

    private bool IsStray(Node node) =>
        node.Instruction is Release release && Flow(node.Body).Find(node) is { } held && !Holds(held, release);

    private bool Holds(Set<Held> held, Release release) =>
        release.Lock is { } variable && held.Contains(new Held(names.Of(variable)!, release.Kind, variable));

    private bool IsMutex(Node creation) => creation.Instruction is NewSemaphore { Permits: 1 }
        && origins.Destinations.UsesOf(creation) is { } uses
        && uses.TrueForAll(use => use.Instruction is Acquire or Call { Callee.Method.Name: nameof(IDisposable.Dispose), Arguments: [] }
            || (use.Instruction is Release && !IsStray(use)));

    /// <summary>The locks held on arrival at each node; empty for a body that uses none.</summary>
    private Dictionary<Node, Set<Held>> Flow(Body body) => _held.GetOrAdd(body, _ =>
    {
        var before = new Dictionary<Node, Set<Held>>();
        var pending = new Worklist<Node>();
        void Arrive(Node node, Set<Held> held)
        {
            if (before.Find(node) is not { } known || !known.IsSubsetOf(held))
            {
                before[node] = before.Find(node)?.Intersect(held) ?? held;
                pending.Add(node);
            }
        }

        if (body.Nodes.Exists(node => node.Instruction is Acquire or Release))
        {
            Arrive(body.Entry, []);
        }

        foreach (var node in pending.Drain())
        {
            var held = before[node];
            var after = node.Instruction switch
            {
                Acquire { Lock: { } variable } acquire => held.Add(new Held(names.Of(variable)!, acquire.Kind, variable)),
                Release release when Holds(held, release) => held.Keep(other => !Holds([other], release)),
                Release release => held.Keep(other => other.Kind != release.Kind),
                Join { Suspends: true } or Advance { Suspends: true } or Yield => held.Keep(other => other.Kind == LockKind.Semaphore),
                var other => held.Keep(kept => kept.Path.Start != other.Target),
            };
            foreach (var next in node.Successors)
            {
                Arrive(next, after);
            }
        }

        return before;
    });
}
