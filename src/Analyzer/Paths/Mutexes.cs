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
        var entries = new List<LockCall>();
        bool Ends(Variable variable, Node use)
        {
            if (type is null && OpensScopeOn(variable))
            {
                entries.Add(new LockCall(variable.Owner, variable, OpensScope: true));
                return true;
            }

            return heldLocks.ScopeOf(use)?.Held.Variable == variable;
        }

        if ((type is null && creation.Instruction is not NewSemaphore { Permits: 1 })
            || origins.Destinations.UsesOf(creation, Ends) is not { } uses)
        {
            return false;
        }

        var calls = uses.FindAll(use => !IsPlain(use) && !(type is null && Scopes.Disposes(use.Instruction))
            && !use.Instruction.Operands.Any(operand => entries.Exists(entry => entry.Lock == operand)));
        return calls.Count + entries.Count == 0 ? type is null : KeepCount(calls, entries, type);
    });

    /// <summary>Whether the variable is a field's semaphore, loaded by a method that returns with its permit to callers in sight.</summary>
    private bool OpensScopeOn(Variable semaphore) =>
        semaphore is { Owner: { Parent: null, This: { } self } method, Definition: Load { Object: var owner, Field: var field } }
        && owner == self && method.Result.Definitions.Count > 0
        && heldLocks.HeldAtExit(method)?.Path.Equals(AccessPath.Root(self).Then(field)) is true && code.Boundary.WhyOpen(method) is null;

    private bool IsPlain(Node use) => use.Instruction is Acquire or NoObject || (use.Instruction is Release && !heldLocks.IsStray(use));

    /// <summary>Whether the calls that are made on one lock give back no more permits than they take.</summary>
    private bool KeepCount(List<Node> calls, List<LockCall> methods, INamedTypeSymbol? type)
    {
        var entries = calls.SelectMany(call => EntriesOf(call, type)).Concat(methods).ToList();
        var callers = methods.SelectMany(method => code.References.Callers(method.Body).Nodes).Select(heldLocks.ScopeOf).ToList();
        var scopes = calls.Select(heldLocks.ScopeOf).Concat(callers).OfType<LockScope>().ToList();
        var wrapper = new LockWrapper(code, heldLocks.IsStray);
        return !entries.Contains(null) && !callers.Contains(null) && wrapper.KeepsCount(type, entries!)
            && scopes.TrueForAll(scope => heldLocks.IsClosedOnce(scope) && wrapper.MayHoldSemaphore(scope.Held.Permits))
            && (type is null ? !wrapper.Semaphores.Any() : MakesOneSemaphore(type, wrapper) && scopes.TrueForAll(AcquiresOwnSemaphore));
    }

    private static bool MakesOneSemaphore(INamedTypeSymbol type, LockWrapper wrapper) =>
        wrapper.Semaphores.ToList() is [{ Instruction: NewSemaphore { Permits: 1 }, Body: { IsConstructor: true } constructor } made]
        && constructor.Method.ContainingType.Same(type) && !made.Later.Contains(made);

    private bool AcquiresOwnSemaphore(LockScope scope) =>
        scope.Held.Permits?.Original.Definition is Load { Object: { } owner, Field: var field } && owner == owner.Owner.This
        && code.References.StoredValues(field).All(value => value?.Original.Definition is NewSemaphore);

    private bool EndsScope(Node call) => heldLocks.ReleasedBy(call) is { } permit && heldLocks.Before(call).Contains(permit);

    /// <summary>The bodies that a use of a lock runs. Null stands for any other use.</summary>
    private IEnumerable<LockCall?> EntriesOf(Node use, INamedTypeSymbol? type)
    {
        LockCall? Entry(IMethodSymbol method, bool opensScope = false) =>
            code.BodyToCall(method) is { } body ? new LockCall(body, body.This ?? body.Parameters[0], opensScope) : null;

        return use.Instruction switch
        {
            Call { Callee.Method: var method } when heldLocks.ScopeOf(use) is { Held.IsTrusted: false } =>
                [Entry(method, opensScope: true)],
            _ when type is null => [null],
            Call { Callee.Method: var method } when EndsScope(use) => [Entry(method) is { } exit ? exit with { EndsScope = true } : null],
            _ when Scopes.Disposes(use.Instruction) => LockWrapper.DisposersOf(type).Select(method => Entry(method)),
            Call { Callee: { IsVirtual: false, Method: { IsStatic: false } method }, Spawns: false } => [Entry(method)],
            _ => [null],
        };
    }
}
