using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>A side of a channel on which its creation promises a limit.</summary>
/// <param name="Option">The option with which a built-in channel makes the promise.</param>
internal sealed record PromisedSide(SideReport Report, Verdict Limit, string Option)
{
    public bool IsBroken => Report.Verdict != Verdict.Unknown && Report.Verdict > Limit;

    public static IEnumerable<PromisedSide> Of(ChannelFacts channel) => new PromisedSide[]
    {
        new(channel.Report.Senders, channel.Settings.Promise.SenderLimit(), OptionsObject.SingleWriter),
        new(channel.Report.Receivers, channel.Settings.Promise.ReceiverLimit(), OptionsObject.SingleReader),
    }.Where(side => side.Limit != Verdict.Many);
}
