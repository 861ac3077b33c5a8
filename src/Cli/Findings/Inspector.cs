using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer;
using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

internal sealed record Inspection(
    IReadOnlyList<ChannelFinding> Channels, IReadOnlyList<DiagnosticFinding> Diagnostics, IReadOnlyList<Diagnostic> CompilerErrors);

/// <summary>Runs the analysis on one compilation, and the analyzer as the build would.</summary>
internal static class Inspector
{
    public static async Task<Inspection> InspectAsync(Unit unit, CancellationToken cancellation)
    {
        var analysis = new TopologyAnalysis(unit.Compilation, unit.Options.AnalyzerConfigOptionsProvider);

        // Binding a whole project is the dearest step. Plain source pays for it to have its unresolved names counted.
        if (!analysis.MayCreateChannels && !unit.IsPlainSource)
        {
            return new([], [], []);
        }

        var channels = analysis.Analyze(cancellation);
        var analyzer = new TopologyAnalyzer(analysis);
        var all = await DiagnoseAsync(unit, analyzer, cancellation);
        var isOurs = all.ToLookup(diagnostic => analyzer.SupportedDiagnostics.Any(rule => rule.Id == diagnostic.Id));
        var threads = new Threads(channels);
        return new(
            [.. channels.Select(channel => Copy.Of(channel, threads, unit.Name))],
            [.. isOurs[true].Where(diagnostic => diagnostic.Severity != DiagnosticSeverity.Hidden).Select(Copy.Of)],
            [.. isOurs[false].Where(IsErrorInUsersCode)]);
    }

    /// <summary>The compiler's diagnostics and the analyzer's.</summary>
    private static async Task<IEnumerable<Diagnostic>> DiagnoseAsync(Unit unit, TopologyAnalyzer analyzer, CancellationToken cancellation)
    {
        Exception? crash = null;
        var options = new CompilationWithAnalyzersOptions(
            unit.Options, onAnalyzerException: (e, _, _) => crash ??= e, concurrentAnalysis: true, logAnalyzerExecutionTime: false);
        var all = await unit.Compilation.WithAnalyzers([analyzer], options).GetAllDiagnosticsAsync(cancellation);
        return crash is null ? all : throw new InvalidOperationException("The analyzer crashed.", crash);
    }

    private static bool IsErrorInUsersCode(Diagnostic diagnostic) =>
        diagnostic.DefaultSeverity == DiagnosticSeverity.Error
        && Path.GetFileName(diagnostic.Location.SourceTree?.FilePath) != ImplicitUsings.FileName;
}
