using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>TOPO111: finds the sends that the only receive loop waits for. Once the channel is full, that loop waits for itself.</summary>
internal static class SelfBlockingReceiverSearch
{
    public static IReadOnlyList<SendByReceiver> Find(ChannelUsage usage)
    {
        var found =
            from point in usage.MayBeBounded ? usage.Points : []
            where point.AwaitsInLoop(Ends.Receive)
            from member in point.LoopWithHandlers
            where member.Awaits(Ends.Send) && member != point && member.WaitPoints().Exists(point.LoopWithHandlers.Contains)
            where !Walk.CanAvoid(member, other => other.Awaits(Ends.Receive))
            from send in member.Chains
            where send.IsAwaited && DeadReceiverSearch.WaitsForRoom(send.Points[^1], send.Operation)
            from receive in point.Chains.Where(chain => chain.IsAwaited && chain.Operation.Side == Ends.Receive).Take(1)
            where ChannelPath.AreSame(receive, send) && CanFindNoRoom(send, usage) && !usage.MayBeMeantForAnother(send.Operation)
            where usage.VerdictOn(Ends.Receive) != Verdict.Many && DeadReceiverSearch.IsOnlyReceiver(point)
            select new SendByReceiver(NamedLocation.Of(send.Operation), NamedLocation.Of(receive.Operation), usage.SendCounts.Traffic);
        return found.FirstOfEach(one => one.Send).ToList() is [_, ..] all && !usage.Inactive.May(Operation.Receive) ? all : [];
    }

    /// <summary>Whether the send follows a look at <c>Count</c>, or depends on a count that the sending method keeps itself.</summary>
    private static bool ChecksForRoom(CallChain send, ChannelUsage usage) => send.Points.Any(point =>
        point.Graph.Working.Exists(other => other.Awaited.Any(operation => operation.Kind == Operation.Count))
        || usage.Facts.PreconditionsOf(point.Node).SelectMany(test => test.Fields)
            .Any(tested => send.Operation.Node.Body.Nodes.Exists(node => node.Instruction is Store store && store.Field == tested)));

    /// <summary>Each receive makes room for one message. A second send in the round, or another sender, can find that room taken.</summary>
    private static bool CanFindNoRoom(CallChain send, ChannelUsage usage)
    {
        var nextRound = Walk.After([send.Head], Walk.Normal, point => point.Awaits(Ends.Receive));
        return !ChecksForRoom(send, usage) && (send.Points.Skip(1).Any(point => point.Loop.Count > 0)
            || nextRound.Any(point => point.Awaited.Any(operation => operation.SendsMessage)
                && send.Operation.SendsMessage && !point.Awaits(Ends.Receive))
            || !usage.VerdictOn(Ends.Send).IsProved());
    }
}
