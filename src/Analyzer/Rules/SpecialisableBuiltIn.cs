using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>A built-in channel could be a faster one, and the program would behave the same.</summary>
internal sealed class SpecialisableBuiltIn() : Rule(s_descriptor)
{
    public const string Id = "TOPO004";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A built-in channel can be specialised",
        "Channel '{0}' is {1} ({2}): {3}",
        "Performance",
        DiagnosticSeverity.Info,
        isEnabledByDefault: true,
        description: "The channel is proved single on at least one side, and a faster channel would behave the same.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel)
    {
        if (!channel.IsChan && ChangeFor(channel) is { } change)
        {
            yield return Report(
                channel,
                Proof.Places(channel),
                channel.Report.Shape.Label(),
                Proof.Summary(channel.Report),
                Proof.Remedy(channel, change));
        }
    }

    /// <summary>True when the <c>Chan</c> of the proved shape would behave as the channel does.</summary>
    public static bool CanSwap(ChannelFacts channel) =>
        channel.Report.Shape != Shape.ManyToMany
        && channel.Settings is
        {
            FullMode: FullMode.Wait,
            SynchronousContinuations: Flag.False,
            HasDropCallback: false,
            IsPrioritized: false,
            HasSideEffects: false,
        }
        && channel.Settings.Capacity switch
        {
            Capacity.Invalid => false,
            Capacity.Rendezvous => Libraries.AcceptZeroCapacity(channel.Compilation),

            // The single-reader implementation cannot count, and is faster than a kind that lets receives overlap.
            Capacity.Unbounded => channel.Settings.SingleReader == Flag.False || SuitsSingleReader(channel),
            _ => true,
        };

    /// <summary>True when <c>SingleReader = true</c> would pick a faster implementation, for this channel alone.</summary>
    public static bool CanSetSingleReader(ChannelFacts channel) =>
        channel.Settings is { Capacity: Capacity.Unbounded, IsPrioritized: false, SingleReader: Flag.False }
        && channel.Settings.Options is null or { IsShared: false, IsMutated: false }
        && SuitsSingleReader(channel);

    private static bool SuitsSingleReader(ChannelFacts channel) =>
        channel.Report.Receivers is { Escapes: false, Verdict: var receivers }
        && receivers.IsProved()
        && !channel.PlacesOf(OperationRole.Count).Any();

    private static string? ChangeFor(ChannelFacts channel)
    {
        const string SetFlag = "set SingleReader = true";
        var swap = $"create it with Chan.{channel.Report.Shape.Factory()}(...).AsChannel()";
        var canSwap = CanSwap(channel);
        if (canSwap && Libraries.ChanIn(channel.Compilation) is not null)
        {
            return swap;
        }

        // The package is not urged on a channel that has the faster built-in implementation: the fix must end the diagnostic.
        var isTuned = channel.Settings is { Capacity: Capacity.Unbounded, SingleReader: not Flag.False };
        var packageHelps = canSwap && !isTuned && Libraries.CanReferenceRuntime(channel.Compilation);
        var addPackage = $"add the package Topology.Runtime and {swap}";
        return (CanSetSingleReader(channel), packageHelps) switch
        {
            (true, true) => $"{SetFlag}, or {addPackage}",
            (true, false) => SetFlag,
            (false, true) => addPackage,
            (false, false) => null,
        };
    }
}
