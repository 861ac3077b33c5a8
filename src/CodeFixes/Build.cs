using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer;
using Topology.Analyzer.Rules;

namespace Topology.CodeFixes;

/// <summary>A creation call as one compilation sees it.</summary>
internal sealed record Build(SemanticModel Model, AnalyzerOptions Options, ChannelFacts Channel)
{
    private static readonly ConditionalWeakTable<Compilation, TopologyAnalysis> s_analyses = new();

    public static Build? Find(SemanticModel model, AnalyzerOptions options, TextSpan call, CancellationToken cancellation)
    {
        var analysis = s_analyses.GetValue(model.Compilation, compilation => TopologyAnalysis.OfProject(compilation, options));
        var channels = ChannelFacts.In(model.SyntaxTree, analysis, cancellation);
        return channels.FirstOrDefault(found => found.Report.Site.Syntax.Span == call) is { } channel ? new(model, options, channel) : null;
    }
}
