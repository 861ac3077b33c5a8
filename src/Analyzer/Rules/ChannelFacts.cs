using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>What a rule reads: how a channel is used, and what its creation declares.</summary>
internal sealed record ChannelFacts(ChannelReport Report, Shape Promise)
{
    public static IEnumerable<ChannelFacts> In(SyntaxTree tree, TopologyAnalysis analysis, CancellationToken cancellation) =>
        analysis.Analyze(tree, cancellation).Select(report => new ChannelFacts(report, Promises.OfFactory(report.Site.Factory.Name)));
}
