using Topology.Analyzer.Faults;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>Nobody reads whether a channel that refuses when full took the message.</summary>
internal sealed class DroppedResult() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO106";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A message is lost unnoticed when the channel is full",
        "Channel '{0}' refuses a message when it is full, and the result of {1} is dropped: {2}",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "TryWrite and TrySend return false, and do not wait, when the channel has no room.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.Refusals is { } refusals && CanOverflow(channel, refusals)
            ? refusals.Attempts
                .Where(attempt => !attempt.FindsRoom || channel.Settings.Capacity == Capacity.Rendezvous)
                .Select(attempt => Report(channel, attempt.NamedLocation, [], Remedy(attempt, channel)))
            : [];

    private static bool CanOverflow(ChannelFacts channel, Refusals refusals) => channel.Settings switch
    {
        { FullMode: not FullMode.Wait } or { Capacity: Capacity.Unbounded or Capacity.Invalid } or { Size: int.MaxValue } => false,
        { Capacity: Capacity.NotKnown } when channel.IsChan => false,

        // A wake-up call that is refused finds the same one waiting, or comes again.
        var settings when refusals.IsSignal && (settings.Size == 1 || double.IsInfinity(refusals.MostSends)) => false,
        { Capacity: Capacity.Rendezvous } => true,
        _ when double.IsInfinity(refusals.MostSends) => !refusals.IsSizedForItsItems,
        var settings => refusals.MostSends > settings.Size,
    };

    // A receiver that waits for room in its own channel waits for itself.
    private static string Remedy(Unheeded attempt, ChannelFacts channel) => attempt.FeedsItself
        ? "handle a false result, or make the channel unbounded, since its own receiver sends here and must not wait"
        : $"handle a false result, await {(channel.IsChan ? "SendAsync" : "WriteAsync")}, "
            + "or discard the result with '_ =' if the loss is meant";
}
