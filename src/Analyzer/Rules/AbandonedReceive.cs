namespace Topology.Analyzer.Rules;

/// <summary>A receive loses a race, is dropped, and stays pending.</summary>
internal sealed class AbandonedReceive() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO104";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "An abandoned receive will swallow a message",
        "Channel '{0}' loses a message when {1} is dropped after {2} gives up on it: "
            + "keep the pending task for the next round, cancel it, or use ChanEvent.Choose",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "WhenAny and WaitAsync stop waiting for a receive, but do not withdraw it: "
            + "it takes the next message, which nobody then reads.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.LostRaces
            .Select(lost => Report(channel, lost.Receive, [lost.Race.Location, lost.LaterReceive], lost.Race.What));
}
