using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Which locks a node surely holds. A lock excludes others only if nobody releases it without holding it;
/// a semaphore must also start with one permit and stay in sight. A call that returns with a permit, and whose result is
/// only disposed of, holds that permit until the disposal: see <see cref="LockWrapper"/>.
/// </summary>
internal sealed class Locks(CodeBase code, AccessPaths names, Origins origins)
{
    private static readonly string[] s_unlockWords = ["Release", "Exit", "Unlock"];

    private readonly Dictionary<Body, Dictionary<Node, Set<Held>>> _held = [];
    private readonly Dictionary<Node, (DisposedScope Scope, Held Held)?> _scopes = [];
    private readonly Dictionary<Node, bool> _mutexes = [];
    private List<Node>? _strayExits;

    private sealed record Held(AccessPath Path, LockKind Kind, Variable Variable)
    {
        /// <summary>For the lock of a scope, the semaphore as the callee names it.</summary>
        public Variable? Permits { get; init; }

        /// <summary>It is a lock of a library, which only the scope that holds it can release.</summary>
        public bool IsTrusted { get; init; }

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
        _ when Scopes.AcquisitionOf(node) is { Instruction: Call { Callee: { } callee } } call =>
            OrderingHelpers.IsNamedLikeLock(callee.Method.Name) && ScopeOf(call) is null,
        Call { Callee.Method.Name: var name } => s_unlockWords.Any(word => name.StartsWith(word, StringComparison.Ordinal)),
        _ => false,
    };

    private AccessPath? Trust(Held held) => held.Kind switch
    {
        _ when held.IsTrusted => held.Path.Then(held.Kind),
        LockKind.Semaphore when origins.Of(held.Variable) is { Count: > 0 } made && made.TrueForAll(IsMutex) => held.Path.Then(held.Kind),
        LockKind.Semaphore => IsCounting(new Release(held.Permits ?? held.Variable, held.Kind)) ? null : AccessPath.SomeLock,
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

    /// <summary>Whether the node makes a semaphore with one permit, or an object round one, that only its holder releases.</summary>
    private bool IsMutex(Node creation) => _mutexes.GetOrAdd(creation, _ =>
    {
        var type = (creation.Instruction as Allocate)?.Type;
        if ((type is null && creation.Instruction is not NewSemaphore { Permits: 1 })
            || origins.Destinations.UsesOf(creation, (variable, use) => ScopeOf(use)?.Held.Variable == variable) is not { } uses)
        {
            return false;
        }

        var others = uses.FindAll(use => !(use.Instruction is Acquire or NoObject || (use.Instruction is Release && !IsStray(use))
            || (type is null && Scopes.Disposes(use.Instruction))));
        var calls = others.SelectMany(use => EntriesOf(use, type)).ToList();
        if (others.Count == 0 || calls.Contains(null))
        {
            return type is null && others.Count == 0;
        }

        var wrapper = new LockWrapper(code, IsStray);
        var scopes = others.Select(ScopeOf).Where(scope => scope is not null).Select(scope => scope!.Value).ToList();
        return wrapper.KeepsCount(type, calls.ConvertAll(call => call!.Value))
            && scopes.TrueForAll(one => IsClosedOnce(one.Scope, one.Held) && wrapper.MayHoldSemaphore(one.Held.Permits))
            && (type is null ? !wrapper.Semaphores.Any() : HasOwnSemaphore(type, wrapper, scopes.Select(one => one.Held.Permits)));
    });

    /// <summary>Whether the object's constructor makes one semaphore with one permit, which is what each scope acquires.</summary>
    private bool HasOwnSemaphore(INamedTypeSymbol type, LockWrapper wrapper, IEnumerable<Variable?> acquired) =>
        wrapper.Semaphores.ToList() is [{ Instruction: NewSemaphore { Permits: 1 }, Body: { IsConstructor: true } constructor } made]
        && constructor.Method.ContainingType.Same(type) && !made.Later.Contains(made)
        && acquired.All(semaphore => semaphore?.Original.Definition is Load { Object: { } owner, Field: var field } && owner == owner.Owner.This
            && code.References.StoredValues(field).All(value => value?.Original.Definition is NewSemaphore));

    /// <summary>The bodies that a use of a lock runs, for <see cref="LockWrapper"/>. Null stands for any other use.</summary>
    private IEnumerable<(Body, Variable, bool)?> EntriesOf(Node use, INamedTypeSymbol? type)
    {
        (Body, Variable, bool)? Entry(IMethodSymbol method, bool opensScope) =>
            code.BodyToCall(method) is { } body && (body.This ?? body.Parameters.FirstOrDefault()) is { } self ? (body, self, opensScope) : null;

        return use.Instruction switch
        {
            Call { Callee.Method: var method } when ScopeOf(use) is { Held.IsTrusted: false } => [Entry(method, opensScope: true)],
            _ when type is null => [null],
            _ when Scopes.Disposes(use.Instruction) => LockWrapper.DisposersOf(type).Select(method => Entry(method, opensScope: false)),
            Call { Callee: { IsVirtual: false, Method: { IsStatic: false } method }, Spawns: false } => [Entry(method, opensScope: false)],
            _ => [null],
        };
    }

    private bool IsClosedOnce(DisposedScope scope, Held held) =>
        scope.Disposals.TrueForAll(disposal => Flow(disposal.Body).Find(disposal)?.Contains(held) is not false);

    /// <summary>The scope that the node opens and the lock that it holds, if it calls a method that returns with a permit.</summary>
    private (DisposedScope Scope, Held Held)? ScopeOf(Node node) =>
        node.Instruction is not Call { Callee: { IsVirtual: false, Nested: null, Method: var method }, Spawns: false, Target: not null } call
        || (method.IsStatic ? call.Arguments.FirstOrDefault() : call.Receiver) is not { } subject
            ? null
            : _scopes.GetOrAdd(node, _ =>
            {
                _scopes[node] = null;
                var held = Scopes.OpenedBy(node) is not { Disposals.Count: > 0 } ? null
                    : method.TakesAsyncLock() ? new Held(names.Of(subject)!, LockKind.Semaphore, subject) { IsTrusted = true }
                    : HeldAfter(call, subject);
                return held is null ? null : (Scopes.OpenedBy(node)!, held);
            });

    private Held? HeldAfter(Call call, Variable subject) =>
        code.OrderingHelpers.IsSmall(call.Callee!.Method) && code.BodyToCall(call.Callee) is { Defect: null, Kind: not BodyKind.Iterator } callee
        && Flow(callee).Find(callee.Exit) is [{ Kind: LockKind.Semaphore, Permits: null, IsTrusted: false } inner]
        && inner.Path.Start == (callee.This ?? callee.Parameters[0]) && AccessPaths.IsInput(inner.Path, callee)
        && names.InCaller(inner.Path, callee, new Binding(null, call.Receiver, call.Arguments)) is { } path
            ? new Held(path, LockKind.Semaphore, subject) { Permits = inner.Variable }
            : null;

    /// <summary>The locks held on arrival at each node; empty for a body that uses none.</summary>
    private Dictionary<Node, Set<Held>> Flow(Body body) => _held.GetOrAdd(body, _ =>
    {
        // A method that opens a scope of its own while it is being read is taken to hold nothing.
        _held[body] = [];
        var scopes = body.Nodes.Select(Scopes.AcquisitionOf).OfType<Node>().Distinct().Select(ScopeOf).Where(scope => scope is not null)
            .Select(scope => scope!.Value).ToList();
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

        if (scopes.Count > 0 || body.Nodes.Exists(node => node.Instruction is Acquire or Release))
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
