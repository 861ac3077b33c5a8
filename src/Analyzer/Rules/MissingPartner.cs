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
        if (channel.Report.Faults.SendWithoutReceiver is var (send, service, registration) && !channel.Settings.HasDropCallback)
        {
            var sends = channel.PlacesOf(OperationRole.Send);
            yield return registration is null
                ? Report(channel, sends, $"is sent to by {send}, but nothing can receive from it: start a receiver, or remove the channel")
                : Report(
                    channel,
                    sends.Prepend(registration),
                    $"is sent to by {send} in the singleton {service}, but the host starts another {service}, with a channel of its own: "
                        + $"register one object, with AddHostedService(services => services.GetRequiredService<{service}>())");
        }
        else if (channel.Report.Faults.ReceiveWithoutSender is { } receive)
        {
            yield return Report(
                channel,
                [receive.Location],
                $"is waited on by {receive}, but nothing can send to it or complete it: start a sender, or remove the receive");
        }
    }
}
