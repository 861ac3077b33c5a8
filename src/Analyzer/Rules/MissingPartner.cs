using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Rules;

/// <summary>One side of a channel is used, and nothing can ever answer it.</summary>
internal sealed class MissingPartner() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO101";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "One side of a channel is never used",
        "Channel '{0}' {1}",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "Messages that nothing receives pile up or block their sender, and a receive that nothing answers waits for ever.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel)
    {
        // The missing side may be in code that this build turns off.
        if (channel.ConditionalCode is not null)
        {
            yield break;
        }

        if (channel.Report.Faults.UnheardSend is { } send && !channel.Settings.HasDropCallback)
        {
            yield return Report(
                channel,
                channel.PlacesOf(OperationRole.Send),
                $"is sent to by {send}, but nothing can receive from it: start a receiver, or remove the channel");
        }
        else if (channel.Report.Faults.EndlessReceive is { } receive)
        {
            yield return Report(
                channel,
                [receive.Location],
                $"is waited on by {receive}, but nothing can send to it or complete it: start a sender, or remove the receive");
        }
    }
}
