using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Rules;

namespace Topology.Analyzer;

/// <summary>Holds every channel that a compilation creates to every rule.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TopologyAnalyzer : DiagnosticAnalyzer
{
    private readonly TopologyAnalysis? _existing;

    public TopologyAnalyzer()
    {
    }

    /// <summary>Reports from an analysis that the caller already has, so that nothing is analysed twice.</summary>
    /// <param name="existing">The analysis of the very compilation that this analyzer will be run on.</param>
    internal TopologyAnalyzer(TopologyAnalysis existing) => _existing = existing;

    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        AllRules.List.Select(rule => rule.Descriptor).ToImmutableArray();

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // The analysis reads generated code by itself. This only keeps diagnostics out of it.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.None);
        context.RegisterCompilationStartAction(start =>
        {
            var analysis = _existing ?? new TopologyAnalysis(start.Compilation, start.Options.AnalyzerConfigOptionsProvider);
            if (analysis.MayCreateChannels)
            {
                // An editor gives a squiggle and a light bulb only to what is reported from the file's own action.
                start.RegisterSemanticModelAction(file => Report(analysis, file));
            }
        });
    }

    private static void Report(TopologyAnalysis analysis, SemanticModelAnalysisContext file)
    {
        foreach (var channel in ChannelFacts.In(file.SemanticModel, analysis, file.CancellationToken))
        {
            foreach (var diagnostic in AllRules.List.SelectMany(rule => rule.Check(channel)))
            {
                file.ReportDiagnostic(diagnostic);
            }
        }
    }
}
