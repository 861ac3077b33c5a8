namespace Topology.Analyzer.Rules;

/// <summary>A sender that is done completes the channel for all the others.</summary>
internal sealed class EarlyCompletion() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO105";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A sender completes the channel while another can still send",
        "Channel '{0}' is ended by {1} while another sender can still reach {2}: complete it once, after waiting for all the senders",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "Once a channel is completed, the sends of the other senders throw or are refused.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.CutOffs.Select(cut => Report(channel, cut.Completion, [cut.Send.Location, cut.Spawn], cut.Send));
}
