namespace Topology.Analyzer.Rules;

/// <summary>Something waits for a receive loop, and a path skips the completion that alone ends it.</summary>
internal sealed class SkippedCompletion() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO102";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A receive loop can wait for a completion that never comes",
        "Channel '{0}' {1}, so {2} waits for ever: complete it in a finally block, and pass on any error",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "A sender that fails or returns without completing the channel "
            + "leaves its receivers waiting, and its exception unseen.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel)
    {
        if (channel.Report.Faults.Hang is not var (loop, skip) || channel.ConditionalCode is not null)
        {
            yield break;
        }

        yield return skip is null
            ? Report(channel, [loop.Location], "is never completed", loop)
            : Report(
                channel,
                [skip.Cause.Location, .. skip.Completions.Select(completion => completion.GetLocation()), loop.Location],
                skip.Throws ? $"is not completed after an exception from {skip.Cause}" : $"is not completed after {skip.Cause}",
                loop);
    }
}
