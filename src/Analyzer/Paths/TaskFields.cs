using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>The last step of an <see cref="AccessPath"/> to a field that keeps a task and can change.</summary>
internal sealed record TaskSlot(Field Field);

/// <summary>
/// Follows, within one frame, the tasks in fields that change: <c>Start</c> stores one, and <c>Stop</c> waits for it.
/// <para>
/// As the holder of a pending operation, a <see cref="TaskSlot"/> means the task that is in the field now. Among the tasks
/// that an effect has joined, it means the one that was there when the effect began. A store ends what the slot holds, in
/// every object, unless the old task has been joined.
/// </para>
/// <para>
/// That is sound if every store is seen, and in order. So no object may be lost from sight, and each load and store is treated as an
/// operation. If a store can overlap another access, <see cref="Overlaps.HasRaceOnTaskField"/> is set and the result is not used.
/// </para>
/// </summary>
internal sealed class TaskFields(OrderFacts facts, Heap heap, Frame frame, Tasks tasks)
{
    /// <summary>For each call, the slots whose tasks are complete once its own has succeeded.</summary>
    private readonly Dictionary<Variable, Set<AccessPath>> _implied = [];
    private readonly List<(Node Node, Set<AccessPath> Slots)> _stores = [];

    /// <summary>Whether the step loads or stores such a field, in an object that leads to the channel.</summary>
    public static bool Accesses(Step step, OrderFacts facts, Heap heap) =>
        step.Node.Instruction is Access access && MayKeepTask(access.Field) && heap.IsHot(step.Locals[access.Object], Scope.Forward)
        && facts.Names.IsTaskSlot(access.Field);

    public static bool IsAccess(PathOperation use) => use.Operation.Node.Instruction is Access;

    public static bool Conflict(PathOperation one, PathOperation other) =>
        (one.Operation.Node.Instruction, other.Operation.Node.Instruction) is (Access first, Access second)
        && first.Field == second.Field && (first is Store || second is Store);

    /// <summary>The names without those that one of the stores may have changed.</summary>
    public static Set<AccessPath> Unchanged(Set<AccessPath> names, Set<AccessPath> overwritten) =>
        overwritten.IsEmpty ? names : names.Keep(name => !overwritten.Any(slot => slot.Step.Equals(name.Step)));

    public Effect? EffectOf(Step step)
    {
        if (!Accesses(step, facts, heap))
        {
            return null;
        }

        var access = (Access)step.Node.Instruction;
        var use = new PathOperation(new ChannelOperation(step.Node, Operation.Inspect, access.Field.Name, null));
        return new Effect { Uses = [use], Overwritten = access is Store ? [SlotOf(access) ?? AccessPath.Root(new TaskSlot(access.Field))] : [] };
    }

    /// <summary>Notes the effect of one step, before any path is followed.</summary>
    public void Note(Node node, Effect own)
    {
        if (node.Instruction is Call { Target: { } task })
        {
            var slots = own.Implied.Keep(name => name.IsSlot);
            _implied[task] = _implied.Find(task)?.Intersect(slots) ?? slots;
        }

        if (!own.Overwritten.IsEmpty)
        {
            _stores.Add((node, own.Overwritten));
        }
    }

    /// <summary>What the node learns of the slots, or copies from them, before its own work.</summary>
    public Effect Before(Node node, Effect path, bool throws) => node.Instruction switch
    {
        Join join when !throws || join.Kind == JoinKind.Wait =>
            path with { Joined = path.Joined.Union(EndedBy(join.Task, !throws && join.Kind != JoinKind.Completed, path)) },
        _ when throws => path,
        Load { Target: { } task } load when SlotOf(load) is { } slot => Hold(path, [slot], AccessPath.Root(task)),
        Call { Target: { } task } when _implied.Find(task) is { IsEmpty: false } slots => Hold(path, slots, AccessPath.Root(task).Success),
        Pass { IsAtomic: false } isNull when SlotOf(new Load(isNull.Object, isNull.Field)) is { } slot =>
            path.Join([slot]) with { Joined = path.Joined.Union(AtEntry(node, [slot], path)) },
        _ => path,
    };

    /// <summary>Lets a slot hold what the task that was just stored in it does.</summary>
    public Effect After(Step step, Effect path)
    {
        (Access? access, Variable? task) = step.Node switch
        {
            { Instruction: Store store } => (store, store.Value),
            { Instruction: Call { Thread: { } thread }, Previous: [{ Instruction: Load load }] } when load.Target == thread => (load, thread),
            _ => default((Access?, Variable?)),
        };
        if (access is null || task is null || SlotOf(access) is not { } slot)
        {
            return path;
        }

        // The stores to an object that does not lead to the channel are not all seen.
        var owner = access.Object == frame.Body.This ? frame.Key.Inputs[0] : step.Locals[access.Object];
        var isFollowed = !owner.IsEmpty && owner.All(atom => atom is Instance && heap.IsHot(atom, Scope.Forward));
        return path.MapPending(pending =>
            pending.Holders.Contains(facts.Names.Of(task)!) && (isFollowed || pending.Use.Channel?.StartsWith(slot.Parent!) is true)
                ? pending with { Holders = pending.Holders.Add(slot) }
                : pending);
    }

    /// <summary>The slots whose first tasks are complete when this one is.</summary>
    public Set<AccessPath> EndedBy(Variable? task, bool succeeded, Effect path) =>
    [
        .. tasks.CompleteWith(task, succeeded).SelectMany(name => name switch
        {
            { Parent: null, Step: Variable { Definition: Load load, Definitions: [var node] } } when SlotOf(load) is { } slot =>
                AtEntry(node, [slot], path),
            { Step: Part.Success, Parent: { Parent: null, Step: Variable { Definitions: [var node] } call } } =>
                AtEntry(node, _implied.Find(call) ?? [], path),
            _ => [],
        }),
    ];

    private static bool MayKeepTask(Field field) =>
        !field.IsStatic && ((field.Symbol as IFieldSymbol)?.Type ?? (field.Symbol as IPropertySymbol)?.Type).IsJoinable();

    private static Effect Hold(Effect path, Set<AccessPath> slots, AccessPath holder) =>
        path.MapPending(pending => pending.Holders.Overlaps(slots) ? pending with { Holders = pending.Holders.Add(holder) } : pending);

    private AccessPath? SlotOf(Access access) => MayKeepTask(access.Field) && facts.Names.IsTaskSlot(access.Field)
        ? facts.Names.Of(access.Object)?.Then(new TaskSlot(access.Field))
        : null;

    /// <summary>Those of the slots that the node reads before anything in the frame can have overwritten a running task.</summary>
    private Set<AccessPath> AtEntry(Node read, Set<AccessPath> slots, Effect path)
    {
        var earlier = _stores.Where(store => !slots.IsEmpty && store.Node.Later.Contains(read)).SelectMany(store => store.Slots).ToSet();
        return Unchanged(slots, path.Overwritten).Union(Unchanged(slots, earlier))
            .Keep(slot => read.Body == frame.Body && AccessPaths.IsInput(slot, read.Body));
    }
}
