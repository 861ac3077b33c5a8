using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer;
using Topology.Analyzer.Rules;

namespace Topology.CodeFixes;

/// <summary>A creation call as one compilation sees it.</summary>
internal sealed record Build(SemanticModel Model, AnalyzerConfigOptionsProvider Options, ChannelFacts Channel)
{
    private static readonly ConditionalWeakTable<Compilation, TopologyAnalysis> s_analyses = new();

    public static Build? Find(SemanticModel model, AnalyzerConfigOptionsProvider options, TextSpan call, CancellationToken cancellation)
    {
        var analysis = s_analyses.GetValue(model.Compilation, compilation => new TopologyAnalysis(compilation, options));
        return ChannelFacts.In(model.SyntaxTree, analysis, cancellation).FirstOrDefault(found => found.Report.Site.Syntax.Span == call) is { } channel
            ? new Build(model, options, channel)
            : null;
    }
}
