using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>What becomes of a task, followed through variables, fields, collections and <c>WhenAll</c> with no regard to order.</summary>
/// <param name="Joins">The nodes that wait for it as long as it takes, or return it to a caller.</param>
/// <param name="Watches">The nodes that race it, poll it, continue it or hand it on.</param>
/// <param name="IsExposed">It is kept in a public field or property, or returned by a property.</param>
internal sealed record TaskUses(Set<Node> Joins, Set<Node> Watches, bool IsExposed)
{
    public static TaskUses None { get; } = new([], [], IsExposed: false);

    /// <summary>The joins that can block. If the task is watched, a join may come only once it is complete.</summary>
    public Set<Node> Waits => Watches.IsEmpty ? Joins : [];

    public IEnumerable<Node> All => Joins.Concat(Watches);

    /// <summary>The uses of work that is over when its node is.</summary>
    public static TaskUses At(Node node) => new([node], [], IsExposed: false);

    /// <param name="start">The node that starts the thread, which is no use of it.</param>
    public static TaskUses Of(Variable? task, CodeBase code, Node? start = null)
    {
        IEnumerable<Variable?> LoadsOf(Field field) => code.References.Accesses(field).Nodes.Select(access => access.Instruction.Target);

        // The variables that hold the task after a use; null if the use is a watch.
        IEnumerable<Variable?>? Holders(Node use) => use.Instruction switch
        {
            Copy or Advance or Take or Combine { Kind: not (Combination.Any or Combination.Impatient) } => [use.Instruction.Target],

            // A call that does not resolve, and takes a function beside the task, may be a continuation.
            Opaque call when call.Inputs.Any(input => input?.Original.Definition is Function) => null,
            Opaque { Target: not null } or Opaque { Inputs: [{ Definitions: [.., { Instruction: Combine }], IsFixed: false }] } =>
                [use.Instruction.Target],
            Put { Collection.Original: { Definition: Load load } } => LoadsOf(load.Field),
            Put { Collection.Original: { IsParameter: false } collection } => [collection],
            Store store => LoadsOf(store.Field),
            Join { Kind: JoinKind.Wait or JoinKind.Thread or JoinKind.Absent } or Return or Function or Declare => [],
            Call { Callee.Method.Name: nameof(IDisposable.Dispose), Arguments: [] } => [],
            _ => use == start ? [] : null,
        };

        static bool IsJoin(Node use) =>
            use.Instruction is Join { Kind: JoinKind.Wait or JoinKind.Thread } || use.Instruction.Target == use.Body.Result;

        static bool Exposes(Node use) => use.Instruction is Store { Field.Symbol.DeclaredAccessibility: Accessibility.Public }
            || use is { Instruction: Return, Body.Method.MethodKind: MethodKind.PropertyGet };

        var uses = task is null ? [] : task.Uses.Reach(use => Holders(use)?.SelectMany(holder => holder?.Uses ?? []) ?? []).ToList();
        return new TaskUses(uses.Where(IsJoin).ToSet(), uses.Where(use => Holders(use) is null).ToSet(), uses.Exists(Exposes));
    }
}
