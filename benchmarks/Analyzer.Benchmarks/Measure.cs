using System.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Benchmarks;

/// <param name="Allocated">Bytes allocated.</param>
/// <param name="Retained">Bytes still reachable from the analysis and the compilation afterwards, over those before.</param>
internal sealed record Footprint(TimeSpan Time, long Allocated, long Retained, IReadOnlyList<Verdict> Sides);

/// <summary>Single measurements. Each checks that the work was done, since a failure is fast.</summary>
internal static class Measure
{
    /// <summary>Parsing, binding and emitting, with no analyzer.</summary>
    public static TimeSpan Compilation(Project project)
    {
        GC.Collect();
        var clock = Stopwatch.StartNew();
        var result = project.Parse().Emit(Stream.Null);
        Require(result.Success, $"The project does not compile: {result.Diagnostics.FirstOrDefault(IsError)}");
        return clock.Elapsed;
    }

    /// <summary>The time in the analyzer's callbacks, with the binding that they ask for, as <c>ReportAnalyzer</c> gives it.</summary>
    public static async Task<TimeSpan> AnalyzerInBuildAsync(Project project)
    {
        var host = Host(project.Parse());
        GC.Collect();
        var result = await host.GetAnalysisResultAsync(CancellationToken.None);
        Require(
            project is not GeneratedProject { Channels: > 0 } || result.GetAllDiagnostics().Length > 0, "The analyzer reported nothing.");
        return result.AnalyzerTelemetryInfo.Values.Single().ExecutionTime;
    }

    /// <summary>The analysis alone, on a compilation that is parsed and no more.</summary>
    public static Footprint Analysis(Project project)
    {
        var analysis = new TopologyAnalysis(project.Parse());
        var (live, allocated) = (GC.GetTotalMemory(forceFullCollection: true), GC.GetTotalAllocatedBytes(precise: true));
        var clock = Stopwatch.StartNew();
        var reports = analysis.Analyze(CancellationToken.None);
        var footprint = new Footprint(
            clock.Elapsed,
            GC.GetTotalAllocatedBytes(precise: true) - allocated,
            GC.GetTotalMemory(forceFullCollection: true) - live,
            [.. reports.SelectMany(report => new[] { report.Senders.Verdict, report.Receivers.Verdict })]);
        GC.KeepAlive(analysis);
        Require(reports.Count == project.Channels, $"The analysis found {reports.Count} of {project.Channels} channels.");
        return footprint;
    }

    /// <summary>For each shape, all that an editor waits for between a change to that file and the file's diagnostics.</summary>
    public static async Task<ILookup<string, TimeSpan>> EditsAsync(GeneratedProject project, int rounds)
    {
        var times = new List<(string Shape, TimeSpan Time)>();
        Compilation compilation = project.Parse();
        async Task<TimeSpan> EditAsync(string path)
        {
            var tree = compilation.SyntaxTrees.First(tree => tree.FilePath == path);
            var text = await tree.GetTextAsync();
            var end = text.ToString().LastIndexOf(';');
            var clock = Stopwatch.StartNew();
            var edited = tree.WithChangedText(text.WithChanges(new TextChange(new(end, 0), " ")));
            compilation = compilation.ReplaceSyntaxTree(tree, edited);
            var host = Host(compilation);
            await host.GetAnalyzerSemanticDiagnosticsAsync(host.Compilation.GetSemanticModel(edited), null, CancellationToken.None);
            return clock.Elapsed;
        }

        // An editor has analysed the project before the edit.
        await EditAsync(project.FileOfShape.Values.First());
        for (var round = 0; round < rounds; round++)
        {
            foreach (var (shape, path) in project.FileOfShape)
            {
                times.Add((shape, await EditAsync(path)));
            }
        }

        return times.ToLookup(edit => edit.Shape, edit => edit.Time);
    }

    private static CompilationWithAnalyzers Host(Compilation compilation) => compilation.WithAnalyzers(
        [new TopologyAnalyzer()],
        new CompilationWithAnalyzersOptions(
            new AnalyzerOptions([]),
            (exception, _, _) => Environment.FailFast("The analyzer threw.", exception),
            concurrentAnalysis: false,
            logAnalyzerExecutionTime: true));

    private static bool IsError(Diagnostic diagnostic) => diagnostic.Severity == DiagnosticSeverity.Error;

    private static void Require(bool condition, string failure)
    {
        if (!condition)
        {
            throw new InvalidOperationException(failure);
        }
    }
}
