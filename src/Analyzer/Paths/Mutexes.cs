using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Finds the semaphores that admit one holder: each starts with one permit, stays in sight, and is released only by its holder.
/// An object that wraps such a semaphore counts too, if its code passes <see cref="LockWrapper"/>.
/// </summary>
internal sealed class Mutexes(CodeBase code, Origins origins, HeldLocks heldLocks)
{
    private readonly Dictionary<Node, bool> _known = [];

    public bool IsMadeBy(Node creation) => _known.GetOrAdd(creation, _ =>
    {
        var type = (creation.Instruction as Allocate)?.Type;
        if ((type is null && creation.Instruction is not NewSemaphore { Permits: 1 })
            || origins.Destinations.UsesOf(creation, (variable, use) => heldLocks.ScopeOf(use)?.Held.Variable == variable) is not { } uses)
        {
            return false;
        }

        var calls = uses.FindAll(use => !IsPlain(use) && !(type is null && Scopes.Disposes(use.Instruction)));
        return calls.Count == 0 ? type is null : KeepCount(calls, type);
    });

    private bool IsPlain(Node use) => use.Instruction is Acquire or NoObject || (use.Instruction is Release && !heldLocks.IsStray(use));

    /// <summary>Whether the calls that are made on one lock give back no more permits than they take.</summary>
    private bool KeepCount(List<Node> calls, INamedTypeSymbol? type)
    {
        var entries = calls.SelectMany(call => EntriesOf(call, type)).ToList();
        var scopes = calls.Select(heldLocks.ScopeOf).OfType<LockScope>().ToList();
        var wrapper = new LockWrapper(code, heldLocks.IsStray);
        return !entries.Contains(null) && wrapper.KeepsCount(type, entries!)
            && scopes.TrueForAll(scope => heldLocks.IsClosedOnce(scope) && wrapper.MayHoldSemaphore(scope.Held.Permits))
            && (type is null ? !wrapper.Semaphores.Any() : MakesOneSemaphore(type, wrapper) && scopes.TrueForAll(AcquiresOwnSemaphore));
    }

    private static bool MakesOneSemaphore(INamedTypeSymbol type, LockWrapper wrapper) =>
        wrapper.Semaphores.ToList() is [{ Instruction: NewSemaphore { Permits: 1 }, Body: { IsConstructor: true } constructor } made]
        && constructor.Method.ContainingType.Same(type) && !made.Later.Contains(made);

    private bool AcquiresOwnSemaphore(LockScope scope) =>
        scope.Held.Permits?.Original.Definition is Load { Object: { } owner, Field: var field } && owner == owner.Owner.This
        && code.References.StoredValues(field).All(value => value?.Original.Definition is NewSemaphore);

    /// <summary>The bodies that a use of a lock runs. Null stands for any other use.</summary>
    private IEnumerable<LockCall?> EntriesOf(Node use, INamedTypeSymbol? type)
    {
        LockCall? Entry(IMethodSymbol method, bool opensScope = false) =>
            code.BodyToCall(method) is { } body ? new LockCall(body, body.This ?? body.Parameters[0], opensScope) : null;

        return use.Instruction switch
        {
            Call { Callee.Method: var method } when heldLocks.ScopeOf(use) is { Held.IsTrusted: false } => [Entry(method, opensScope: true)],
            _ when type is null => [null],
            _ when Scopes.Disposes(use.Instruction) => LockWrapper.DisposersOf(type).Select(method => Entry(method)),
            Call { Callee: { IsVirtual: false, Method: { IsStatic: false } method }, Spawns: false } => [Entry(method)],
            _ => [null],
        };
    }
}
