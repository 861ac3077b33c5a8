using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>What becomes of a task, followed through variables, fields and <c>WhenAll</c> with no regard to order.</summary>
/// <param name="Waits">The nodes that wait for it as long as it takes, or return it to a caller.</param>
/// <param name="IsWatched">It is raced, polled or handed on, so a wait for it may come only once it is complete.</param>
internal sealed record TaskUses(Set<Node> Waits, bool IsWatched)
{
    public static TaskUses None { get; } = new([], IsWatched: false);

    /// <param name="start">The node that starts the thread, which is no use of it.</param>
    public static TaskUses Of(Variable? task, CodeBase code, Node? start = null)
    {
        IEnumerable<Variable?>? Holders(Node use) => use.Instruction switch
        {
            Copy or Advance or Take or Combine { Kind: not (Combination.Any or Combination.Impatient) } => [use.Instruction.Target],
            Opaque { Target: { } collection } => [collection],
            Put { Collection: { Definition: NewCollection } collection } => [collection],
            Store store => code.References.Accesses(store.Field).Nodes.Select(access => access.Instruction.Target),
            Join { Kind: JoinKind.Wait or JoinKind.Thread or JoinKind.Absent } or Return or Function or Declare => [],
            _ => use == start ? [] : null,
        };

        static bool Waits(Node use) =>
            use.Instruction is Join { Kind: JoinKind.Wait or JoinKind.Thread } || use.Instruction.Target == use.Body.Result;

        var uses = task is null ? [] : task.Uses.Reach(use => Holders(use)?.SelectMany(holder => holder?.Uses ?? []) ?? []).ToList();
        var isWatched = uses.Exists(use => Holders(use) is null);
        return new TaskUses(isWatched ? [] : uses.Where(Waits).ToSet(), isWatched);
    }
}
