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
    private static readonly string[] s_lockWords = ["Lock", "Enter", "Acquire", "Wait"];
    private static readonly string[] s_unlockWords = ["Release", "Exit", "Unlock"];

    private readonly Dictionary<Body, Dictionary<Node, Set<Held>>> _held = [];
    private List<Node>? _strayExits;

    private sealed record Held(Place Place, LockKind Kind, Variable Variable)
    {
        public bool Equals(Held? other) => other is not null && Kind == other.Kind && Place.Equals(other.Place);

        public override int GetHashCode() => Place.GetHashCode();
    }

    public Set<Place> HeldAt(Node node)
    {
        var locks = (Flow(node.Body).Find(node) ?? []).Select(Trust).OfType<Place>().ToSet();
        return node.OnThrow is { } handler && new[] { handler }.Reach(next => next.Successors).Any(MayUnlock) ? locks.Add(Place.SomeLock) : locks;
    }

    /// <summary>The place of the node's guard, if at most one control path can ever pass it.</summary>
    public Place? Passed(Node node)
    {
        var pass = (Pass)node.Instruction;
        if (pass.IsAtomic)
        {
            return Flag(pass);
        }

        // A test and a set are atomic under a lock, but only among those that take the same one.
        var owner = places.Of(pass.Object);
        var held = node.Previous is [{ Instruction: Load }] && SetsFlagNext(node, pass) ? (Flow(node.Body).Find(node) ?? []).Select(Trust) : [];
        var key = held.Select(place => owner is null ? place : place?.Rebase(owner, Place.Returned) ?? place).FirstOrDefault(place => place?.Start is Field or Part.Returned);
        return key is null ? null : Flag(pass)?.Then(key);
    }

    /// <summary>Whether the flag is set before anything can branch, throw or release a lock.</summary>
    private bool SetsFlagNext(Node test, Pass pass) => new[] { test }
        .Reach(node => node is { OnThrow: null, Next.Count: 1, Instruction: not Release } ? node.Next : [])
        .Any(node => node.Instruction is Store store && store.Field == pass.Field && Equals(places.Of(store.Object), places.Of(pass.Object)));

    /// <summary>
    /// Whether cleaning up seems to release a lock that was taken in a way that is not modelled. This only
    /// turns <c>many</c> into <c>unknown</c>, so a guess from names is safe.
    /// </summary>
    private bool MayUnlock(Node node) => node.Instruction switch
    {
        Release release => IsStray(node) && !IsCounting(release),
        Call { Callee.Method.Name: nameof(IDisposable.Dispose) or "DisposeAsync", Receiver: var scope } =>
            new[] { scope }.Reach(variable => variable?.Original.Definition is (Join or Copy) and var step ? step.Operands : [])
                .Any(variable => variable?.Original.Definition is Call { Callee.Method.Name: var name } && s_lockWords.Any(name.Contains)),
        Call { Callee.Method.Name: var name } => s_unlockWords.Any(word => name.StartsWith(word, StringComparison.Ordinal)),
        _ => false,
    };

    private Place? Flag(Pass pass)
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

    private bool IsMutex(Node creation) => creation.Instruction is NewSemaphore { Permits: 1 } && origins.Destinations.UsesOf(creation) is { } uses
        && uses.TrueForAll(use => use.Instruction is Acquire or Call { Callee.Method.Name: nameof(IDisposable.Dispose), Arguments: [] } || (use.Instruction is Release && !IsStray(use)));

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
