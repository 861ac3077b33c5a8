namespace Topology.Analyzer.Rules;

/// <summary>The channel is completed while a send can still follow.</summary>
internal sealed class EarlyCompletion() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO105";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "The channel is completed while a sender can still send",
        "Channel '{0}' is ended by {1} while a sender can still reach {2}: complete it once, after waiting for all the senders",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "Once a channel is completed, every send throws or is refused.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.LateSends.Select(late => Report(channel, late.Completion, [late.Send.Location, late.Spawn], late.Send));
}
