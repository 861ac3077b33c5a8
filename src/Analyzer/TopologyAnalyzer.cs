using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Index;
using Topology.Analyzer.Rules;

namespace Topology.Analyzer;

/// <summary>Holds every channel that a compilation creates to every rule.</summary>
[DiagnosticAnalyzer(LanguageNames.CSharp)]
public sealed class TopologyAnalyzer : DiagnosticAnalyzer
{
    public override ImmutableArray<DiagnosticDescriptor> SupportedDiagnostics { get; } =
        AllRules.List.Select(rule => rule.Descriptor).ToImmutableArray();

    public override void Initialize(AnalysisContext context)
    {
        context.EnableConcurrentExecution();

        // Razor is generated code to the compiler. GeneratedCode decides what is reported.
        context.ConfigureGeneratedCodeAnalysis(GeneratedCodeAnalysisFlags.Analyze | GeneratedCodeAnalysisFlags.ReportDiagnostics);
        context.RegisterCompilationStartAction(start =>
        {
            var analysis = TopologyAnalysis.OfProject(start.Compilation, start.Options);
            if (analysis.MayCreateChannels)
            {
                // An editor gives a squiggle and a light bulb only to what is reported from the file's own action.
                start.RegisterSemanticModelAction(file => Report(analysis, file));
            }
        });
    }

    private static void Report(TopologyAnalysis analysis, SemanticModelAnalysisContext file)
    {
        var diagnostics = ChannelFacts.In(file.SemanticModel.SyntaxTree, analysis, file.CancellationToken)
            .SelectMany(channel => AllRules.List.SelectMany(rule => rule.Check(channel)));
        foreach (var diagnostic in diagnostics.Where(diagnostic => GeneratedCode.IsHandWritten(diagnostic.Location, file.IsGeneratedCode)))
        {
            file.ReportDiagnostic(diagnostic);
        }
    }
}
