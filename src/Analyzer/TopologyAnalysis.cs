using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer;

/// <summary>The analysis of one compilation. Lazy, and safe to use from several threads.</summary>
internal sealed class TopologyAnalysis
{
    /// <summary>The <c>.editorconfig</c> option that declares a library's <c>internals</c>, or <c>all</c> of it, closed.</summary>
    public const string ClosedOption = "topology_closed";

    private readonly object _gate = new();
    private readonly Dictionary<Closure, Reporter> _reporters = [];
    private readonly Dictionary<SyntaxTree, IReadOnlyList<ChannelReport>> _reports = [];

    public TopologyAnalysis(Compilation compilation, AnalyzerConfigOptionsProvider? options = null) =>
        (Compilation, Options, Names) = (compilation, options, new NameIndex(compilation));

    public Compilation Compilation { get; }

    public AnalyzerConfigOptionsProvider? Options { get; }

    public NameIndex Names { get; }

    /// <summary>False when the compilation surely creates no channel. Nothing is bound to tell.</summary>
    public bool MayCreateChannels => Compilation.SyntaxTrees.Any(tree => CreationSites.Candidates(tree, Names).Any());

    public IReadOnlyList<ChannelReport> Analyze(CancellationToken cancellation) =>
        [.. Compilation.SyntaxTrees.SelectMany(tree => Analyze(tree, cancellation))];

    /// <summary>Reports on the channels that one file creates, in source order.</summary>
    public IReadOnlyList<ChannelReport> Analyze(SyntaxTree tree, CancellationToken cancellation)
    {
        var candidates = CreationSites.Candidates(tree, Names).ToList();
        if (candidates.Count == 0)
        {
            return [];
        }

        lock (_gate)
        {
            var reporter = _reporters.GetOrAdd(ClosureOf(tree), closure => new Reporter(new CodeBase(Compilation, Names, closure)));
            reporter.Code.Cancellation = cancellation;
            try
            {
                var sites = candidates.Select(name => CreationSites.Confirm(name, reporter.Code.Model(tree), cancellation));
                return _reports.GetOrAdd(tree, _ => [.. sites.OfType<CreationSite>().Select(reporter.Report)]);
            }
            catch (OperationCanceledException)
            {
                // A search that was cut short leaves its caches half filled.
                _reporters.Clear();
                throw;
            }
        }
    }

    private Closure ClosureOf(SyntaxTree tree) => Options is not null && Options.GetOptions(tree).TryGetValue(ClosedOption, out var value)
        ? value.Trim().ToLowerInvariant() switch { "internals" => Closure.Internals, "all" => Closure.All, _ => Closure.None }
        : Closure.None;
}
