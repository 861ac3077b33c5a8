using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>The promise of a specialised <c>Chan</c> cannot be proved.</summary>
internal sealed class UnprovedPromise() : Rule(s_descriptor)
{
    public const string Id = "TOPO003";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A channel's promise cannot be proved",
        "Channel '{0}' is not proved to be {1}: create it with Chan.{2}",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel)
    {
        var widened = channel.Promise.Join(channel.Report.Shape);
        if (widened != channel.Promise)
        {
            yield return Report(channel, [], channel.Promise.Label(), widened.Factory());
        }
    }
}
