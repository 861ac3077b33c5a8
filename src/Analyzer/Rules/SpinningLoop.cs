namespace Topology.Analyzer.Rules;

/// <summary>A loop drops the answer of <c>WaitToReadAsync</c>, and so misses the completion.</summary>
internal sealed class SpinningLoop() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO113";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A receive loop spins once the channel is completed",
        "Channel '{0}' is completed by {2}, but the answer of {1} does not end its loop, which then spins: "
            + "leave the loop when the answer is false",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "On a completed channel WaitToReadAsync returns false at once. A loop that ignores that never waits again.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.UnreadWaits.Select(found => Report(channel, found.Wait, [found.Completion.Location], found.Completion));
}
