using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>A <c>Chan</c> is proved to keep its promise and a stronger one.</summary>
internal sealed class SpecialisableChan() : Rule(s_descriptor)
{
    public const string Id = "TOPO001";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A channel can be more specialised",
        "Channel '{0}' is {1} ({2}): {3}",
        "Performance",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "The channel is proved to keep a narrower promise than its factory makes, "
            + "and a narrower promise has a faster channel.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts judged)
    {
        if (judged.IsChan
            && judged.InProject is { } channel
            && Advice.WhyNone(channel) is null
            && Advice.ShapeOf(channel) is var shape
            && shape.IsNarrowerThan(channel.Settings.Promise))
        {
            var change = $"create it with Chan.{shape.Factory()}";
            yield return Report(
                channel,
                new[] { channel.ConditionalCode }.OfType<Location>().Concat(Advice.Places(channel)),
                shape.Label(),
                Advice.Summary(channel.Report),
                channel.ConditionalCode is null
                    ? change
                    : $"no fix is offered, because code under #if may use it differently in another build; if none does, {change}");
        }
    }
}
