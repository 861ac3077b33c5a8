using Topology.Analyzer.Faults;
using Topology.Analyzer.Model;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>An operation waits for a partner that only starts once it is over.</summary>
internal sealed class EarlyWait() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO103";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "An operation blocks before any partner can have started",
        "Channel '{0}' blocks {1} for ever, because {2}: start the {3} first, or wait for this operation only after that",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "A control path that waits on a channel cannot go on to start the partner that would end the wait.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        from blocked in channel.Report.Faults.Unaided.Select(path => FirstToBlock(path, channel.Settings)).OfType<Unaided>().GroupBy(found => found.Spot, (_, same) => same.First())
        where channel.ConditionalCode is null
        let sends = blocked.Operation is Operation.Send or Operation.WaitToSend
        let cause = !sends ? "no sender can have started"
            : channel.Settings.Size == 0 ? "it has no buffer and no receiver can have started"
            : $"its buffer of {channel.Settings.Size} fills before any receiver can have started"
        select Report(channel, blocked.Spot, channel.PlacesOf(sends ? Reports.OperationRole.Receive : Reports.OperationRole.Send), cause, sends ? "receiver" : "sender");

    private static Unaided? FirstToBlock(IReadOnlyList<Unaided> path, ChannelSettings settings)
    {
        var room = settings is { FullMode: FullMode.Wait, Capacity: Capacity.Bounded or Capacity.Rendezvous, Size: { } size } ? size : double.PositiveInfinity;
        var sent = 0.0;
        foreach (var found in path)
        {
            sent += found.Operation is Operation.Send or Operation.TrySend ? found.Times : 0;
            if (found.Operation is Operation.Receive or Operation.WaitToReceive || (found.Operation == Operation.Send && (room == 0 || (found.Times > 0 && sent > room))))
            {
                return found;
            }
        }

        return null;
    }
}
