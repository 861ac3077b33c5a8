namespace Topology.Analyzer.Rules;

/// <summary>The configuration of a channel's file has an option of ours that is not understood, and so has no effect.</summary>
internal sealed class MisspeltOption() : Rule(s_descriptor)
{
    public const string Id = "TOPO005";

    private const string Closed = TopologyAnalysis.ClosedOption;

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "An option is misspelt",
        $"Channel '{{0}}' is analysed without the option '{{1}}', which is not understood: write {Closed} = internals, all or none",
        "Usage",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "A misspelt option in .editorconfig or .globalconfig is ignored, so channels stay undecided for no visible reason.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) => channel.Configuration
        .Where(option => option.Key == Closed ? !IsValue(option.Value) : IsMeant(option.Key))
        .OrderBy(option => option.Key, StringComparer.Ordinal)
        .Select(option => Report(channel, [], $"{option.Key} = {option.Value}"));

    private static bool IsValue(string value) => value.Trim().ToLowerInvariant() is "internals" or "all" or "none" or "unset";

    /// <summary>Whether a key is ours with a prefix, or with a slip of up to two letters in one place.</summary>
    private static bool IsMeant(string key)
    {
        var start = key.Zip(Closed, (a, b) => a == b).TakeWhile(same => same).Count();
        var end = key.Reverse().Zip(Closed.Reverse(), (a, b) => a == b).TakeWhile(same => same).Count();
        return end == Closed.Length || Math.Max(key.Length, Closed.Length) - start - end <= 2;
    }
}
