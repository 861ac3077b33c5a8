using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>For TOPO102: follows the failure of a sender, to see whether it strands a receiver.</summary>
/// <param name="lastOneOut">
/// The sender's frame, if it completes the channel only as the last of several to finish. Its other runs then wait for this one.
/// </param>
internal sealed class FailedSenderRun(ChannelUsage usage, WaitingReceiver receiver, FrameGraph? lastOneOut)
    : FailedRun(usage, receiver.Waits)
{
    /// <summary>A cancellation, or word to the owner, can end the wait: by the receive's token or by the owner's shutdown.</summary>
    private bool CanBeStopped =>
        receiver.Cancellation != Cancellation.Never || Usage.Roots.Any(root => root.Repeats && root.May(Operation.Complete));

    /// <summary>Whether the frame can return without ending the wait, and nothing after it does so either.</summary>
    public bool StrandsByReturning(FrameGraph graph) =>
        Walk.From([graph.Entry], Walk.Normal, EndsWait).Any(point => point.IsExit) && StrandsAfterReturn(graph);

    /// <summary>Whether the channel may be completed before the point, or by something that was started before it.</summary>
    public bool HasEarlierCompleter(ProgramPoint point) => Walk.After(point.Graph.Working.Where(MayComplete), Walk.All).Contains(point);

    protected override bool Rescues(ProgramPoint point) =>
        EndsWait(point) || (!receiver.NeedsCompletion && SendCounts.Sends(point))
        || (Usage.Shared.Shutdown.Notifies(point.Node) && CanBeStopped);

    protected override bool IsRescuedAnyway(ProgramPoint call, IEnumerable<ProgramPoint> unaware) =>
        HasEarlierCompleter(call) || unaware.Any(point => !IsWait(point) && EndsWait(point));

    protected override bool StrandsOnReturn(FrameGraph graph, bool isUnobserved) =>
        Usage.Roots.Any(root => root.Graph == graph && (isUnobserved || !root.Repeats))
        && (receiver.Point is null || Usage.Roots.Any(root => root.Repeats && root.Graph != graph && WaitsWithoutEnding(root)));

    private bool RunsOnlyAfterSuccess(ProgramPoint point) => point.Instruction is Call { After: not null }
        && Usage.Facts.ArgumentsOf(point.Node).Continuation.HasFlag(TaskContinuationOptions.NotOnFaulted);

    private bool MayComplete(ProgramPoint point) => receiver.MayBeEndedBy(point) && !RunsOnlyAfterSuccess(point)
        && (lastOneOut is null || point.Graph == lastOneOut
            || point.Operations.Any(operation => operation.Kind == Operation.Complete && !lastOneOut.Operations.Contains(operation)));

    private bool EndsWait(ProgramPoint point) => MayComplete(point) || Shutdown.EndsProcess(point.Node)
        || (CanBeStopped && !point.May(Operation.Complete) && Usage.Shared.Shutdown.Stops(point.Node));

    private bool WaitsWithoutEnding(Root root) => root.Graph is { } graph && !root.May(Operation.Complete)
        && graph.Points.Exists(point => IsWait(point) && !Usage.Shared.Shutdown.IsUnderWayAt(point.Node));
}
