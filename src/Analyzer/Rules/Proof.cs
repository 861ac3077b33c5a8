using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Rules;

/// <summary>The words and places with which a rule shows why a channel can be specialised.</summary>
internal static class Proof
{
    public static string Summary(ChannelReport report)
    {
        var senders = report.Senders.Verdict switch
        {
            Verdict.None => "nothing sends",
            Verdict.Once => "at most one send",
            Verdict.Single => "sends never overlap",
            _ => null,
        };
        var receivers = report.Receivers.Verdict switch
        {
            Verdict.None => "nothing receives",
            Verdict.Single => "receives never overlap",
            _ => null,
        };
        return string.Join(", ", new[] { senders, receivers }.OfType<string>());
    }

    /// <summary>The operations on the proved sides, after any code that keeps the proof from holding in every build.</summary>
    public static IEnumerable<Location> Places(ChannelFacts channel) => new[] { channel.ConditionalCode }.OfType<Location>()
        .Concat(channel.Report.Senders.Verdict.IsProved() ? channel.PlacesOf(OperationRole.Send) : [])
        .Concat(channel.Report.Receivers.Verdict.IsProved() ? channel.PlacesOf(OperationRole.Receive) : []);

    public static string Remedy(ChannelFacts channel, string change) => channel.ConditionalCode is null
        ? change
        : $"no fix is offered, because code under #if may use it differently in another build; if none does, {change}";
}
