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
/// every object, unless the old task has been joined. To learn when that first task is over, the frame starts with a
/// made-up pending operation in each slot, which goes from holder to holder like any other.
/// </para>
/// <para>
/// That is sound if every store is seen, and in order. So no object may be lost from sight, and each load and store is treated as an
/// operation. If a store can overlap another access, <see cref="Overlaps.HasRaceOnTaskField"/> is set and the result is not used.
/// </para>
/// </summary>
internal sealed class TaskFields(OrderFacts facts, Heap heap, Frame frame)
{
    /// <summary>For each call, the slots whose tasks are complete once its own has succeeded.</summary>
    private readonly Dictionary<Variable, Set<AccessPath>> _implied = [];
    private Set<AccessPath> _slots = [];

    /// <summary>Whether the step loads or stores such a field, in an object that leads to the channel.</summary>
    public static bool Accesses(Step step, OrderFacts facts, Heap heap) =>
        step.Node.Instruction is Access access && MayKeepTask(access.Field) && heap.IsHot(step.Locals[access.Object], Scope.Forward)
        && facts.Names.IsTaskSlot(access.Field);

    public static bool IsAccess(PathOperation use) => use.Operation.Node.Instruction is Access;

    public static bool IsFirstTask(PathOperation use) => use.Operation.Node == use.Operation.Node.Body.Entry;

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
        var slot = SlotOf(access) ?? AccessPath.Root(new TaskSlot(access.Field));
        return new Effect { Uses = [use], Overwritten = access is Store ? [slot] : [] };
    }

    /// <summary>Notes the effect of one step, before any path is followed.</summary>
    public void Note(Node node, Effect own)
    {
        if (node.Instruction is Call { Target: { } task })
        {
            var slots = own.Implied.Keep(name => name.IsSlot);
            _implied[task] = _implied.Find(task)?.Intersect(slots) ?? slots;
        }

        var named = own.Implied.Union(own.Joined).Concat(own.Uses.SelectMany(use => use.After))
            .Append(node.Instruction is Load load ? SlotOf(load) : null);
        _slots = _slots.Union([.. named.OfType<AccessPath>().Where(name => name.IsSlot && AccessPaths.IsInput(name, frame.Body))]);
    }

    /// <summary>The path at the start of the frame.</summary>
    public Effect Start() => new()
    {
        Pending =
        [
            .. from slot in _slots
               let first = new PathOperation(new ChannelOperation(frame.Body.Entry, Operation.Inspect, "", null)) { Channel = slot }
               select new PendingOperation(first, [slot], null),
        ],
    };

    /// <summary>What the node learns of the slots, or copies from them, before its own work.</summary>
    public Effect Before(Node node, Effect path) => node.Instruction switch
    {
        Load { Target: { } task } load when SlotOf(load) is { } slot => Hold(path, [slot], AccessPath.Root(task)),
        Call { Target: { } task } when _implied.Find(task) is { IsEmpty: false } slots => Hold(path, slots, AccessPath.Root(task).Success),
        Pass { IsAtomic: false } when Guards.LoadTestedBy(node) is { } foundNull && SlotOf(foundNull) is { } slot => path.Join([slot]),
        _ => path,
    };

    /// <summary>The slots whose first task is over on the path, or is once the given tasks are.</summary>
    public Set<AccessPath> Over(Effect path, Set<AccessPath> joined) => _slots.Keep(slot =>
        path.Pending.All(pending => !IsFirstTask(pending.Use) || !slot.Equals(pending.Use.Channel) || pending.Holders.Overlaps(joined)));

    /// <summary>Notes the slots whose first task each operation waits for under another name, as a continuation does.</summary>
    public Set<PathOperation> AfterFirstTasks(Set<PathOperation> uses, Effect path) =>
        uses.Map(use => use with { After = use.After.Union(Over(path, use.After.Keep(task => !task.IsSlot))) });

    /// <summary>
    /// The overwritten slots, without those whose first task is over at the end or is waited for by their new one. The caller of
    /// an async body can look at a slot before that end.
    /// </summary>
    public Set<AccessPath> Lost(Set<AccessPath> overwritten, Effect end) =>
        overwritten.Keep(slot => frame.Body.Kind != BodyKind.Plain || !Over(end, [slot]).Contains(slot));

    /// <summary>Lets a slot hold what the task that was just stored in it does.</summary>
    public Effect After(Step step, Effect path)
    {
        (Access? access, Variable? task) = step.Node switch
        {
            { Instruction: Store store } => (store, store.Value),
            { Instruction: Call { Thread: { } thread }, Previous: [{ Instruction: Load load }] } when load.Target == thread =>
                (load, thread),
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

    private static bool MayKeepTask(Field field) =>
        !field.IsStatic && ((field.Symbol as IFieldSymbol)?.Type ?? (field.Symbol as IPropertySymbol)?.Type).IsJoinable();

    private static Effect Hold(Effect path, Set<AccessPath> slots, AccessPath holder) =>
        path.MapPending(pending => pending.Holders.Overlaps(slots) ? pending with { Holders = pending.Holders.Add(holder) } : pending);

    private AccessPath? SlotOf(Access access) => MayKeepTask(access.Field) && facts.Names.IsTaskSlot(access.Field)
        ? facts.Names.Of(access.Object)?.Then(new TaskSlot(access.Field))
        : null;
}
