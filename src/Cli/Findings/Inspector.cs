using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer;
using Topology.Analyzer.Reports;
using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

internal sealed record Inspection(
    IReadOnlyList<ChannelFinding> Channels, IReadOnlyList<DiagnosticFinding> Diagnostics, IReadOnlyList<Diagnostic> CompilerErrors);

/// <summary>Runs the analysis on one compilation, and the analyzer as the build would, and copies out what they find.</summary>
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
        Exception? crash = null;
        var analyzer = new TopologyAnalyzer(analysis);
        var options = new CompilationWithAnalyzersOptions(unit.Options, (e, _, _) => crash ??= e, concurrentAnalysis: true, logAnalyzerExecutionTime: false);
        var all = await unit.Compilation.WithAnalyzers([analyzer], options).GetAllDiagnosticsAsync(cancellation);
        if (crash is not null)
        {
            throw new InvalidOperationException("The analyzer crashed.", crash);
        }

        var diagnostics = all.ToLookup(diagnostic => analyzer.SupportedDiagnostics.Any(rule => rule.Id == diagnostic.Id));
        return new(
            [.. channels.Select(channel => Copy(channel, unit))],
            [.. diagnostics[true].Where(diagnostic => diagnostic.Severity != DiagnosticSeverity.Hidden).Select(Copy)],
            [.. diagnostics[false].Where(diagnostic => diagnostic.DefaultSeverity == DiagnosticSeverity.Error
                && Path.GetFileName(diagnostic.Location.SourceTree?.FilePath) != ImplicitUsings.FileName)]);
    }

    public static Severity SeverityOf(DiagnosticSeverity severity) => severity switch
    {
        DiagnosticSeverity.Error => Severity.Error,
        DiagnosticSeverity.Warning => Severity.Warning,
        _ => Severity.Info,
    };

    private static ChannelFinding Copy(ChannelReport channel, Unit unit)
    {
        var site = channel.Site;
        return new(
            Place.Of(site.Location),
            site.Name,
            site.Syntax.FirstAncestorOrSelf<BaseTypeDeclarationSyntax>()?.Identifier.ValueText ?? "",
            $"{site.Factory.ContainingType.Name}.{site.Factory.Name}",
            site.Factory.TypeArguments.FirstOrDefault()?.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat) ?? "",
            [unit.Name],
            Copy(channel.Senders),
            Copy(channel.Receivers),
            [.. channel.Operations.Select(Copy)],
            channel.ConditionalCode is { } hidden ? Place.Of(hidden) : null);
    }

    private static Side Copy(SideReport side) =>
        new(side.Verdict, side.Reason, side.Escapes, [.. side.Evidence.Select(evidence => new Clue(evidence.Role, Place.Of(evidence.Location)))]);

    private static Operation Copy(OperationReport operation) =>
        new(operation.Role, operation.Member, Place.Of(operation.Location), new(operation.Thread.Name, Place.Of(operation.Thread.Location)));

    private static DiagnosticFinding Copy(Diagnostic diagnostic) => new(
        diagnostic.Id,
        SeverityOf(diagnostic.Severity),
        diagnostic.GetMessage(CultureInfo.InvariantCulture),
        Place.Of(diagnostic.Location),
        [.. diagnostic.AdditionalLocations.Where(location => location.IsInSource).Select(Place.Of)]);
}
