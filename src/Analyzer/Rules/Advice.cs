using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>What a channel may be specialised to, which is less than what is proved of it, and the words that show why.</summary>
internal static class Advice
{
    /// <summary>The proved shape, with a side counted as one-shot only where every send is in plain sight.</summary>
    public static Shape ShapeOf(ChannelFacts channel) => Shapes.Of(SendersOf(channel.Report), channel.Report.Receivers.Verdict);

    /// <summary>
    /// Why a channel gets no advice at all; null if it may. A side with no operation is most often unfinished, or used by code
    /// that the analysis missed, and either way a proof about it would not last.
    /// </summary>
    public static string? WhyNone(ChannelFacts channel) => channel.Report switch
    {
        { Senders.Verdict: Verdict.None } => "nothing sends to it",
        { Receivers.Verdict: Verdict.None } => "nothing receives from it",
        { Shape: Shape.ManyToMany } report =>
            $"neither side is proved single (senders {report.Senders.Verdict.Label()}, receivers {report.Receivers.Verdict.Label()})",
        _ => null,
    };

    /// <summary>Why no drop-in would be faster than the built-in channel; null if one would.</summary>
    public static string? WhyNoDropIn(ChannelFacts channel) => channel.Settings switch
    {
        { IsPrioritized: true } => "there is no drop-in for a prioritized channel",
        { FullMode: FullMode.Drop } or { HasDropCallback: true } => "it drops messages, for which a drop-in returns the built-in channel",
        { SynchronousContinuations: Flag.True } => "it allows synchronous continuations, for which a drop-in returns the built-in channel",
        { Capacity: Capacity.Invalid } => "its capacity is negative",
        { Capacity: Capacity.Unbounded, SingleReader: not Flag.False } when !channel.Report.Receivers.Verdict.IsProved() =>
            "it may set SingleReader, which is faster than a drop-in that lets receives overlap",
        _ => null,
    };

    /// <summary>True when <c>SingleReader = true</c> picks a faster implementation and can break nothing. That one cannot count.</summary>
    public static bool CanSetSingleReader(ChannelFacts judged) =>
        judged.Settings is { Capacity: Capacity.Unbounded, IsPrioritized: false, SingleReader: Flag.False }
        && judged.InProject is { Settings: { SingleReader: Flag.False, Options: null or { IsShared: false } } } channel
        && channel.Report is { Receivers: { Escapes: false, Verdict: var receivers }, MayBeInspected: false, ConditionalCode: null }
        && receivers.IsProved()
        && !channel.PlacesOf(OperationRole.Count).Any();

    public static string Summary(ChannelReport report)
    {
        string?[] sides =
        [
            SendersOf(report) switch { Verdict.Once => "at most one send", Verdict.Single => "sends never overlap", _ => null },
            report.Receivers.Verdict.IsProved() ? "receives never overlap" : null,
        ];
        return string.Join(", ", sides.OfType<string>());
    }

    /// <summary>The operations on the proved sides.</summary>
    public static IEnumerable<Location> Places(ChannelFacts channel) =>
        (channel.Report.Senders.Verdict.IsProved() ? channel.PlacesOf(OperationRole.Send) : [])
        .Concat(channel.Report.Receivers.Verdict.IsProved() ? channel.PlacesOf(OperationRole.Receive) : []);

    private static Verdict SendersOf(ChannelReport report) =>
        report is { Senders.Verdict: Verdict.Once, SendsAreInPlainSight: false } ? Verdict.Single : report.Senders.Verdict;
}
