using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Index;
using Topology.Analyzer.Rules;
using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

/// <summary>
/// Asks the compiler what a build would make of diagnostics, so that every way to configure or suppress a rule counts as it does
/// there. It is shown a stand-in for each, from a syntax action: that needs no binding, and no location in another project.
/// </summary>
internal static class Severities
{
    private const string Number = "number";

    /// <returns>For each diagnostic of the file, that diagnostic at its configured severity, or null if it is suppressed.</returns>
    public static async Task<Func<Diagnostic, Diagnostic?>> ApplyAsync(
        List<Diagnostic> raised, Unit unit, SyntaxTree file, CancellationToken cancellation)
    {
        var shown = raised.Count == 0
            ? []
            : await unit.Compilation.WithAnalyzers([new StandIns(raised)], unit.Options)
                .GetAnalyzerSyntaxDiagnosticsAsync(file, cancellation);
        var severities = shown.Where(standIn => standIn.Severity != DiagnosticSeverity.Hidden).ToDictionary(
            standIn => standIn.Properties.TryGetValue(Number, out var number)
                ? raised[int.Parse(number!, CultureInfo.InvariantCulture)]
                : throw new InvalidOperationException(standIn.ToString()),
            standIn => standIn.Severity,
            (IEqualityComparer<Diagnostic>)ReferenceEqualityComparer.Instance);
        return diagnostic => severities.TryGetValue(diagnostic, out var severity)
            ? Diagnostic.Create(
                diagnostic.Id,
                diagnostic.Descriptor.Category,
                diagnostic.GetMessage(CultureInfo.InvariantCulture),
                severity,
                diagnostic.DefaultSeverity,
                isEnabledByDefault: true,
                warningLevel: severity == DiagnosticSeverity.Error ? 0 : 1,
                location: diagnostic.Location,
                additionalLocations: diagnostic.AdditionalLocations,
                properties: diagnostic.Properties)
            : null;
    }

    [SuppressMessage("MicrosoftCodeAnalysisCorrectness", "RS1001", Justification = "No compiler is meant to discover it.")]
    private sealed class StandIns(List<Diagnostic> raised) : DiagnosticAnalyzer
    {
        public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics => [.. AllRules.List.Select(rule => rule.Descriptor)];

        public override void Initialize(AnalysisContext context)
        {
            context.EnableConcurrentExecution();
            context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
            context.RegisterSyntaxTreeAction(file =>
            {
                foreach (var (index, diagnostic) in raised.Index())
                {
                    if (GeneratedCode.IsHandWritten(diagnostic.Location, file.IsGeneratedCode))
                    {
                        var number = ImmutableDictionary<string, string?>.Empty.Add(Number, index.ToString(CultureInfo.InvariantCulture));
                        file.ReportDiagnostic(
                            Diagnostic.Create(diagnostic.Descriptor, diagnostic.Location, diagnostic.Severity, null, number));
                    }
                }
            });
        }
    }
}
