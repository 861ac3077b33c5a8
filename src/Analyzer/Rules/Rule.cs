using System.Reflection;

namespace Topology.Analyzer.Rules;

/// <summary>One diagnostic. A rule only reads results; it is listed in <see cref="AllRules"/>.</summary>
internal abstract class Rule(DiagnosticDescriptor descriptor)
{
    // The SDK records the RepositoryUrl property here. Without one the pages are not on the web, and there is no help link.
    private static readonly string? s_repository = typeof(Rule).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Where(metadata => metadata.Key == "RepositoryUrl")
        .Select(metadata => metadata.Value.TrimEnd('/') + "/blob/HEAD/")
        .FirstOrDefault();

    public DiagnosticDescriptor Descriptor => descriptor;

    public abstract IEnumerable<Diagnostic> Check(ChannelFacts channel);

    protected static string? HelpLink(string id) => s_repository is null ? null : $"{s_repository}docs/rules/{id}.md";

    /// <summary>A diagnostic on the creation call. The message's first argument is the channel's name.</summary>
    protected Diagnostic Report(ChannelFacts channel, IEnumerable<Location> related, params object[] arguments) =>
        Report(channel, channel.Report.Site.Location, related, arguments);

    /// <summary>The same, as a suggestion unless the rule's severity is configured.</summary>
    protected Diagnostic AsSuggestion(ChannelFacts channel, IEnumerable<Location> related, params object[] arguments) => Diagnostic.Create(
        descriptor,
        channel.Report.Site.Location,
        DiagnosticSeverity.Info,
        related.Where(place => place.IsInSource).Distinct(),
        properties: null,
        [channel.Report.Site.Name, .. arguments]);

    /// <summary>A diagnostic at any place. The message's first argument is the channel's name.</summary>
    protected Diagnostic Report(ChannelFacts channel, Location at, IEnumerable<Location> related, params object[] arguments) =>
        Diagnostic.Create(descriptor, at, related.Where(place => place.IsInSource).Distinct(), [channel.Report.Site.Name, .. arguments]);
}
