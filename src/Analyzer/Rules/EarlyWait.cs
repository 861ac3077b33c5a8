using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;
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

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) => channel.Report.Faults.BeforeAnyPartner
        .Select(path => FirstToBlock(path, RoomIn(channel.Settings)))
        .OfType<OperationBeforePartner>()
        .GroupBy(blocked => blocked.Place, (_, onEachPath) => Report(channel, onEachPath.First()));

    private Diagnostic Report(ChannelFacts channel, OperationBeforePartner blocked)
    {
        if (blocked.Operation != Operation.Send)
        {
            return Report(channel, blocked.Place, channel.PlacesOf(OperationRole.Send), "no sender can have started", "sender");
        }

        var cause = channel.Settings.Size == 0
            ? "it has no buffer and no receiver can have started"
            : $"its buffer of {channel.Settings.Size} fills before any receiver can have started";
        return Report(channel, blocked.Place, channel.PlacesOf(OperationRole.Receive), cause, "receiver");
    }

    /// <summary>How many messages can be sent with no receiver before a send is sure to wait.</summary>
    private static double RoomIn(ChannelSettings settings) =>
        settings is { FullMode: FullMode.Wait, Capacity: Capacity.Bounded or Capacity.Rendezvous, Size: { } size }
            ? size
            : double.PositiveInfinity;

    private static OperationBeforePartner? FirstToBlock(IReadOnlyList<OperationBeforePartner> path, double room)
    {
        var sent = 0.0;
        foreach (var step in path)
        {
            sent += step.Operation is Operation.Send or Operation.TrySend ? step.Times : 0;
            var findsNoRoom = room == 0 || (step.Times > 0 && sent > room);
            if (step.Operation is Operation.Receive or Operation.WaitToReceive || (step.Operation == Operation.Send && findsNoRoom))
            {
                return step;
            }
        }

        return null;
    }
}
