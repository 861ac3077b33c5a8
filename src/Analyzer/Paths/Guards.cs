using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Which locks a node surely holds, and which run-once guards can be trusted. A lock excludes others only if
/// nobody releases it without holding it; a semaphore must also start with one permit and stay in sight.
/// </summary>
internal sealed class Guards(CodeBase code, Places places, Origins origins)
{
    private readonly Dictionary<Body, Dictionary<Node, Set<Held>>> _held = [];
    private readonly Dictionary<Node, bool> _semaphores = [];
    private List<Node>? _strayExits;

    private sealed record Held(Place Place, LockKind Kind, Variable Variable)
    {
        public bool Equals(Held? other) => other is not null && Kind == other.Kind && Place.Equals(other.Place);

        public override int GetHashCode() => Place.GetHashCode();
    }

    public Set<Place> HeldAt(Node node)
    {
        var held = Flow(node.Body);
        if (held.Count == 0)
        {
            return [];
        }

        // A release that no acquire explains means a lock taken in a way that is not modelled.
        var locks = (held.Find(node) ?? []).Select(Trust).OfType<Place>().ToSet();
        return new[] { node }.Reach(next => next.Successors).Any(later => IsStray(later) && !IsCounting((Release)later.Instruction)) ? locks.Add(Place.SomeLock) : locks;
    }

    /// <summary>The place of the guard, if at most one control path can ever pass it.</summary>
    public Place? Passed(Pass pass)
    {
        var field = pass.Field;
        if (field.Symbol is not { } symbol || !code.Boundary.SeesAllStores(field) || (!field.IsStatic && places.CanBeCopied(symbol.ContainingType))
            || (field.IsStatic && symbol.ContainingType.IsGenericType))
        {
            return null;
        }

        var staysShut = code.References.Stores(field).Select(node => (Store)node.Instruction).All(store => store.Constant is { } value
            && (store.IsInitializer ? pass.Only is null || value == pass.Expected : value != pass.Expected && value == (pass.Only ?? value)));
        return !staysShut ? null : field.IsStatic ? Place.Root(field) : places.Of(pass.Object)?.Then(field);
    }

    private Place? Trust(Held held) => held.Kind switch
    {
        LockKind.Semaphore when origins.Of(held.Variable) is { Count: > 0 } made && made.TrueForAll(IsMutex) => held.Place.Then(held.Kind),
        LockKind.Semaphore => IsCounting(new Release(held.Variable, held.Kind)) ? null : Place.SomeLock,
        _ when StrayExits().Any(exit => MayBeSame(places.Of(((Release)exit.Instruction).Lock), held.Place)) => Place.SomeLock,
        _ => held.Place.Then(held.Kind),
    };

    private bool IsCounting(Release release) => release.Kind == LockKind.Semaphore && origins.Of(release.Lock) is { } made
        && made.TrueForAll(node => node.Instruction is NewSemaphore { Permits: > 1 });

    private static bool MayBeSame(Place? one, Place other) => one?.Step is not Field field || other.Step is not Field || field == other.Step;

    private List<Node> StrayExits() => _strayExits ??= [.. code.Names.Find(nameof(Monitor.Exit)).Tokens.Select(token => token.Parent!)
        .SelectMany(code.NodesAround).Distinct().Where(node => node.Instruction is Release { Kind: not LockKind.Semaphore } && IsStray(node))];

    private bool IsStray(Node node) => node.Instruction is Release release && Flow(node.Body).Find(node) is { } held && !Holds(held, release);

    private bool Holds(Set<Held> held, Release release) => release.Lock is { } variable && held.Contains(new Held(places.Of(variable)!, release.Kind, variable));

    private bool IsMutex(Node creation) => _semaphores.GetOrAdd(creation, _ =>
        creation.Instruction is NewSemaphore { Permits: 1, Target: var semaphore } && !new[] { semaphore }.Reach(Aliases).Contains(null));

    /// <summary>The variables that a semaphore goes on to. Null stands for a use that could add a permit.</summary>
    private IEnumerable<Variable?> Aliases(Variable? semaphore) => semaphore?.Uses.SelectMany<Node, Variable?>(use => use.Instruction switch
    {
        _ when use.Body.Defect is not null => [null],
        Acquire => [],
        Release => IsStray(use) ? [null] : [],
        Copy copy => [copy.Target],
        Store store when code.Boundary.WhyReadable(store.Field) is null =>
            code.References.Accesses(store.Field).Nodes.Where(node => node.Instruction is Load).Select(node => node.Instruction.Target),
        Call { Callee.Method.Name: nameof(IDisposable.Dispose) } call when call.Receiver == semaphore => [],
        Function function when function.Receiver != semaphore => [],
        Call { Callee: { IsVirtual: false } callee } call when call.Receiver != semaphore && (callee.Nested ?? code.BodyToCall(callee.Method)) is { } body =>
            body.Parameters.Where((_, index) => index < call.Arguments.Count && call.Arguments[index] == semaphore),
        _ => [null],
    }) ?? [];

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
                Acquire { Lock: { } variable } acquire => held.Add(new Held(places.Of(variable)!, acquire.Kind, variable)),
                Release release when Holds(held, release) => held.Keep(other => !Holds([other], release)),
                Release release => held.Keep(other => other.Kind != release.Kind),
                var other => held.Keep(kept => kept.Place.Start != other.Target),
            };
            foreach (var next in node.Successors)
            {
                Arrive(next, after);
            }
        }

        return before;
    });
}
