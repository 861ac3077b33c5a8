using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Lets one thing go wrong on one side of a channel, and finds out whether the other side is then left waiting.
/// <para>
/// It follows the exception through the handlers of its frame, and then through each caller, where a failed task throws
/// at its join. The type of the exception picks the handler. Any other branch may depend on the failure, so the run is
/// rescued if any path from there rescues it. Otherwise the other side is stranded if the run comes to wait for that side,
/// or if the failure ends a task that nothing looks after.
/// </para>
/// </summary>
/// <param name="waits">What does not end before the other side's operation does.</param>
internal abstract class FailedRun(ChannelUsage usage, Waits waits)
{
    private static readonly ExceptionType[] s_samples =
        [.. ExceptionType.Unknown.Variants, ExceptionType.Cancellation, ExceptionType.Unforeseen];

    private readonly Dictionary<(ProgramPoint, ExceptionType), bool> _handlers = [];
    private readonly Dictionary<(FrameGraph, Ending), bool> _ends = [];

    /// <summary>How a frame ends.</summary>
    /// <param name="Error">The exception that leaves it; null if it returns.</param>
    /// <param name="IsUnobserved">The failure has ended a task that nothing waits for, and the frame knows nothing of it.</param>
    /// <param name="IsInTask">The exception is in the task that the frame returns, and so is thrown at a join and not at the call.</param>
    private readonly record struct Ending(ExceptionType? Error, bool IsUnobserved, bool IsInTask = false);

    protected ChannelUsage Usage => usage;

    /// <summary>Whether the run is followed past a task that nothing in its starter's frame waits for.</summary>
    protected virtual bool FollowsUnobservedTasks => true;

    /// <summary>An expected failure of the point that strands the other side; null if there is none.</summary>
    public Failure? FailureAt(ProgramPoint point, bool countsCancellation)
    {
        // Finding failures means lowering the callees, so that is left until it is known that one would matter.
        return point.OnThrow is { } handler && s_samples.Any(type => (countsCancellation || !type.IsCancellation) && Strands(handler, type))
            ? usage.Shared.Failures.At(point.Node, usage).FirstOrDefault(failure =>
                (countsCancellation || !failure.Type.IsCancellation) && failure.Type.Variants.Any(type => Strands(handler, type)))
            : null;
    }

    /// <summary>Whether the other side is stranded when the frame returns without having done its part.</summary>
    protected bool StrandsAfterReturn(FrameGraph graph) => StrandsAfterEnd(graph, new Ending(null, IsUnobserved: false));

    /// <summary>
    /// Whether a caller that stops enumerating at this <c>yield</c> makes the iterator's clean-up wait for the other side.
    /// </summary>
    public bool StrandsWhenAbandoned(ProgramPoint yield) => yield.OnThrow is { } cleanUp
        && Follow([cleanUp], ExceptionType.Unforeseen, IsWait) is var reached
        && !reached.Exists(at => Rescues(at.Point)) && reached.Exists(at => IsWait(at.Point));

    /// <summary>Whether a run that knows of the failure, and passes the point, may free the other side.</summary>
    protected abstract bool Rescues(ProgramPoint point);

    /// <summary>Whether code that runs beside the failing call, and does not know of its failure, frees the other side anyway.</summary>
    /// <param name="unaware">What the caller can do from the call on, until it learns how the call ended.</param>
    protected abstract bool IsRescuedAnyway(ProgramPoint call, IEnumerable<ProgramPoint> unaware);

    /// <summary>Whether the other side is stranded as soon as the frame has ended so. If not, its callers are followed.</summary>
    /// <param name="isUnobserved">The failure ended a task that nothing waits for, and the frame has returned as usual.</param>
    protected abstract bool StrandsOnReturn(FrameGraph graph, bool isUnobserved);

    protected bool IsWait(ProgramPoint point) => waits.Contains(point);

    /// <summary>Whether the node gives its thread a way to go on before the task has ended, and to learn that it has.</summary>
    private static bool Observes(Node watch) => watch.Instruction switch
    {
        Call { After: not null } => false,
        Call or Opaque or Put => watch.Instruction.Target is { Uses.Count: > 0 },
        _ => true,
    };

    private bool Strands(ProgramPoint handler, ExceptionType type) => _handlers.Once((handler, type), whileWorking: false, () =>
        Strands(Follow([handler], type, IsWait), IsWait, isUnobserved: false));

    private bool Strands(List<(ProgramPoint Point, ExceptionType Type)> reached, Func<ProgramPoint, bool> isWait, bool isUnobserved) =>
        !reached.Exists(at => Rescues(at.Point)) && reached.Exists(at => isWait(at.Point)
            || (at.Point.IsExit && StrandsAfterEnd(at.Point.Graph, new Ending(null, isUnobserved)))
            || (at.Point.Node == at.Point.Node.Body.Throw
                && StrandsAfterEnd(
                    at.Point.Graph, new Ending(at.Type, isUnobserved, IsInTask: at.Point.Node.Body.Kind == BodyKind.Async))));

    /// <summary>The points that the run can reach in its frame, each with the exception that is, or last was, under way.</summary>
    private List<(ProgramPoint Point, ExceptionType Type)> Follow(
        IEnumerable<ProgramPoint> start, ExceptionType type, Func<ProgramPoint, bool> barrier) =>
    [
        .. start.Select(point => (Point: point, Type: type)).Reach(at =>
        {
            usage.Budget.Spend();
            var (node, next) = (at.Point.Node, barrier(at.Point) ? [] : at.Point.Next);
            return next.Where(point => usage.Facts.CatchesAt(node) is null || at.Type.Route(node, usage.Facts).Contains(point.Node))
                .Select(point => (point, at.Type.After(node, usage.Facts)));
        }),
    ];

    private bool StrandsAfterEnd(FrameGraph graph, Ending ending) => _ends.Once((graph, ending), whileWorking: false, () =>
    {
        // An exception from a service or an async void method stops the host or ends the process, so nothing is left waiting.
        var isService = Shutdown.IsServiceLoop(graph.Body);
        if (ending.Error is null ? isService && !FollowsUnobservedTasks : isService || Shutdown.IsAsyncVoid(graph.Body))
        {
            return false;
        }

        ending = ending with { IsUnobserved = ending.IsUnobserved || isService };
        return (ending.Error is null && StrandsOnReturn(graph, ending.IsUnobserved))
            || graph.Callers.Any(call => StrandsInCaller(call, ending));
    });

    /// <summary>Whether code other than a shutdown, or than a wait for the other side, can learn that the call's task has ended.</summary>
    private bool IsLookedAfter(ProgramPoint call, TaskUses uses) => uses.IsExposed
        || uses.All.Any(use => use.Body != call.Node.Body && !waits.Contains(use) && !usage.Shared.Shutdown.IsUnderWayAt(use))
        || (!uses.Watches.IsEmpty && call.Node.Earlier.Any(earlier => uses.Watches.Contains(earlier) && Observes(earlier)));

    private bool StrandsInCaller(ProgramPoint call, Ending ending)
    {
        var (error, isUnobserved, isInTask) = ending;
        var uses = error is null ? isUnobserved ? TaskUses.None : call.Uses
            : isInTask || call.Instruction is Call { Spawns: true } ? call.Uses
            : TaskUses.At(call.Node);
        var isJoinedHere = uses.Joins.Any(join => join.Body == call.Node.Body);
        if (IsLookedAfter(call, uses) || !(isJoinedHere || FollowsUnobservedTasks)
            || (error is not null && call.Instruction is Call { Thread: not null }))
        {
            return false;
        }

        // The other side's operation may have run inside this callee. That has ended, so waiting for it cannot hang.
        var heldOtherSide = call.Callees.Any(callee => callee.Body.Nodes.Exists(waits.Contains));
        bool IsStillWait(ProgramPoint point) => IsWait(point) && !(heldOtherSide && call.Uses.Joins.Contains(point.Node));
        bool IsJoin(ProgramPoint point) => uses.Joins.Contains(point.Node) && !IsStillWait(point);
        bool IsWatch(ProgramPoint point) => uses.Watches.Contains(point.Node) && Observes(point.Node);

        List<ProgramPoint> unaware = IsJoin(call)
            ? [call]
            : [.. Walk.After([call], Walk.Normal, point => IsJoin(point) || IsStillWait(point))];
        if (unaware.Exists(point => IsWatch(point) || (uses.Watches.Contains(point.Node) && Rescues(point)))
            || IsRescuedAnyway(call, unaware.Where(point => !IsJoin(point))))
        {
            return false;
        }

        var joins = unaware.FindAll(IsJoin);
        var onward = joins.SelectMany(join => error is null ? join.Next : join.OnThrow is { } handler ? [handler] : []);
        var aware = Follow(onward, error ?? ExceptionType.Unforeseen, IsStillWait);
        if (aware.Exists(at => Rescues(at.Point)) && !unaware.Exists(IsStillWait))
        {
            return false;
        }

        // A join that cannot throw returns the task, and its failure with it.
        return unaware.Exists(IsStillWait)
            || Strands(aware, IsStillWait, isUnobserved)
            || (error is not null && joins.Exists(join => join.OnThrow is null)
                && StrandsAfterEnd(call.Graph, ending with { IsInTask = true }))
            || (!isJoinedHere && StrandsAfterEnd(call.Graph, new Ending(null, IsUnobserved: true)));
    }
}
