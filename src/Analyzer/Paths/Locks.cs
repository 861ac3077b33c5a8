using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Which of the <see cref="HeldLocks"/> keep others out. A lock does so only if nobody releases it without holding it, and
/// a semaphore must also be one of the <see cref="Mutexes"/>.
/// </summary>
internal sealed class Locks(CodeBase code, HeldLocks heldLocks, Origins origins)
{
    private static readonly string[] s_unlockWords = ["Release", "Exit", "Unlock"];

    private readonly Mutexes _mutexes = new(code, origins, heldLocks);
    private List<Node>? _strayExits;

    /// <summary>The locks that keep others out until the node's work, and any await of it, is over.</summary>
    public Set<AccessPath> HeldAt(Node node)
    {
        // A monitor lets its own thread in again, and at an await that thread goes on to other work.
        var suspends = node.Instruction is Advance { Suspends: true } || IsAwaitedAtOnce(node);
        var locks = heldLocks.Before(node)
            .Select(held => suspends && held.Kind != LockKind.Semaphore ? AccessPath.SomeLock : Trust(held))
            .OfType<AccessPath>()
            .ToSet();
        var seemsLocked = node.Body.Method.MethodImplementationFlags.HasFlag(System.Reflection.MethodImplAttributes.Synchronized)
            || (node.OnThrow is { } handler && handler.Later.Prepend(handler).Any(MayUnlock));
        return seemsLocked ? locks.Add(AccessPath.SomeLock) : locks;
    }

    /// <summary>Whether a semaphore may pass a turn between control paths: it is neither a plain lock nor a limit of several.</summary>
    public bool MayBeSignal(Variable? semaphore) => !IsCounting(new Release(semaphore, LockKind.Semaphore))
        && origins.Of(semaphore)?.TrueForAll(_mutexes.IsMadeBy) is not true;

    /// <summary>The locks held on arrival at the node.</summary>
    public IEnumerable<AccessPath?> HeldBefore(Node node) => heldLocks.Before(node).Select(Trust);

    /// <summary>
    /// Whether cleaning up seems to release a lock that was taken in a way that is not modelled. This only
    /// turns <c>many</c> into <c>unknown</c>, so a guess from names is safe.
    /// </summary>
    private bool MayUnlock(Node node) => node.Instruction switch
    {
        Release release => heldLocks.IsStray(node) && !IsCounting(release),
        _ when Scopes.AcquisitionOf(node) is { Instruction: Call { Callee: { } callee } } call =>
            OrderingHelpers.IsNamedLikeLock(callee.Method.Name) && heldLocks.ScopeOf(call) is null,
        Call { Receiver: var scope } call when Scopes.Disposes(call) => scope?.Uncopied.Definition is Allocate { Type: { } type }
            && LockWrapper.DisposersOf(type).SelectMany(code.NodesOf).Any(inner => inner.Instruction is Release && MayUnlock(inner)),
        Call { Callee.Method.Name: var name } => s_unlockWords.Any(word => name.StartsWith(word, StringComparison.Ordinal)),
        _ => false,
    };

    private AccessPath? Trust(HeldLock held) => held.Kind switch
    {
        _ when held.IsTrusted => held.Path.Then(held.Kind),
        LockKind.Semaphore when IsMutex(held.Variable) || IsMutex(held.Permits) => held.Path.Then(held.Kind),
        LockKind.Semaphore => IsCounting(new Release(held.Permits ?? held.Variable, held.Kind)) ? null : AccessPath.SomeLock,
        _ when StrayExits().Any(exit => MayBeSame((exit.Instruction as Release)?.Lock, held.Variable)) => AccessPath.SomeLock,
        _ => held.Path.Then(held.Kind),
    };

    private bool IsMutex(Variable? variable) => origins.Of(variable) is { Count: > 0 } made && made.TrueForAll(_mutexes.IsMadeBy);

    private bool IsCounting(Release release) => release.Kind == LockKind.Semaphore && origins.Of(release.Lock) is { } made
        && made.TrueForAll(node => node.Instruction is NewSemaphore { IsThrottle: true });

    private static bool IsAwaitedAtOnce(Node node) =>
        node.Next.Reach(next => next.Instruction is Combine ? next.Next : []).Any(next => next.Instruction is Join { Suspends: true });

    private bool MayBeSame(Variable? one, Variable other) =>
        origins.Of(one) is not { } some || origins.Of(other) is not { } others || some.Exists(others.Contains);

    private List<Node> StrayExits() => _strayExits ??= [.. code.NodesNear(nameof(Monitor.Exit))
        .Where(node => node.Instruction is Function { Callee.Method: var method }
            ? Library.MeaningOf(method) == Meaning.Exit
            : node.Instruction is Release { Kind: not LockKind.Semaphore } && heldLocks.IsStray(node))];
}
