using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer;

/// <summary>The analysis of one compilation. Lazy, and safe to use from several threads.</summary>
internal sealed class TopologyAnalysis(Compilation compilation, AnalyzerConfigOptionsProvider? options = null)
{
    public Compilation Compilation => compilation;

    public AnalyzerConfigOptionsProvider? Options => options;

    public NameIndex Names { get; } = new(compilation);

    /// <summary>False when the compilation surely creates no channel. Nothing is bound to tell.</summary>
    public bool MayCreateChannels => compilation.SyntaxTrees.Any(tree => CreationSites.Candidates(tree, Names).Any());

    public IReadOnlyList<ChannelReport> Analyze(CancellationToken cancellation) =>
        [.. compilation.SyntaxTrees.SelectMany(tree => Analyze(tree, cancellation))];

    /// <summary>Reports on the channels that one file creates, in source order.</summary>
    public IReadOnlyList<ChannelReport> Analyze(SyntaxTree tree, CancellationToken cancellation)
    {
        var model = compilation.GetSemanticModel(tree);
        var side = new SideReport(Verdict.Unknown, "its uses are not modelled", [], Escapes: true);
        return
        [
            .. CreationSites.Candidates(tree, Names)
                .Select(name => CreationSites.Confirm(name, model, cancellation))
                .OfType<CreationSite>()
                .Select(site => new ChannelReport(site, side, side, [], null)),
        ];
    }
}
