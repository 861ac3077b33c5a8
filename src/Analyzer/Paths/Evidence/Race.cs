using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>One operation of a <see cref="Race"/>, and the calls that lead to it.</summary>
/// <param name="Chain">Outermost first.</param>
/// <param name="Shared">How many nodes of the chain run in the same call of a body as the other operation's: 0 or 1.</param>
internal sealed record Racer(ChannelOperation Operation, List<Node> Chain, int Shared)
{
    /// <summary>The nodes of the chain whose bodies run for this operation alone.</summary>
    public IEnumerable<Node> Own => Chain.Skip(Shared);

    /// <summary>The nodes of the chain that control leaves only when the operation is over, innermost first.</summary>
    public IEnumerable<Node> Waiting => Enumerable.Range(0, Chain.Count).Reverse().TakeWhile(Waits).Select(index => Chain[index]);

    /// <summary>Whether the variable is a local or parameter of which this operation has its own copy.</summary>
    public bool Owns(ISymbol variable) =>
        Own.Any(node => SymbolEqualityComparer.Default.Equals(node.Body.Method, variable.ContainingSymbol) && !node.Body.IsConstructor);

    /// <summary>Whether the node at this index is left only when the rest of the chain has returned, and its task is over.</summary>
    public bool Waits(int index) => !Tasks.JoinedAtOnce(Chain[index]).IsEmpty
        || (Chain[index].Instruction is not (Call { Spawns: true } or Operate { IsAsync: true } or Sync { IsAsync: true })
            && Chain.ElementAtOrDefault(index + 1)?.Body.Kind != BodyKind.Async);
}

/// <summary>Two operations that no join, lock or guard orders: the first is in flight where the second starts.</summary>
/// <param name="Spawn">The index in the first one's chain of the node that leaves it in flight; -1 if there is none.</param>
internal sealed record Race(Racer First, Racer Second, int Spawn)
{
    /// <summary>The nodes of the first chain that run on the spawned control path.</summary>
    public IEnumerable<Node> Spawned => First.Chain.Skip(Spawn + 1);

    /// <summary>The starts of the lambdas that continue the spawned task.</summary>
    public IEnumerable<Node> Continuations => FromSpawn.Take(1)
        .SelectMany(spawn => (spawn.Unwrapping ?? spawn).Instruction.Target?.Uses ?? [])
        .Select(use => use.Instruction is Call { After: not null, Receiver.Definition: Function next } ? next.Callee!.Nested?.Entry : null)
        .OfType<Node>();

    /// <summary>The node that leaves the first operation in flight, and the nodes of the chain below it.</summary>
    public IEnumerable<Node> FromSpawn => First.Chain.Skip(Spawn);

    /// <summary>What control crosses from the spawn to the second operation: out of calls, along one body, and into calls.</summary>
    public IEnumerable<(Node From, Node To)> Between =>
        First.Chain.Take(Spawn + 1).Skip(First.Shared).Select(node => (node, node.Body.Exit))
        .Concat(First.Shared == 1 ? [(First.Chain[0], Second.Chain[0])] : [])
        .Concat(Second.Own.Select(node => (node.Body.Entry, node)));
}
