using System.Collections.Immutable;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>Builds, analyses and fixes whole solutions, the way <c>dotnet format</c> does.</summary>
internal static class Solutions
{
    public static IReadOnlyList<CodeFixProvider> Fixes { get; } =
    [
        .. typeof(ChannelFix).Assembly.GetExportedTypes()
            .Where(type => type.IsDefined(typeof(ExportCodeFixProviderAttribute), inherit: false))
            .Select(type => (CodeFixProvider)Activator.CreateInstance(type)!),
    ];

    public static Solution Of(string source, Target? target = null) => Empty().With(target ?? Target.Net10, ("Test.cs", source));

    public static Solution Empty() => new AdhocWorkspace().CurrentSolution;

    /// <summary>Adds a project. Files of the same name in several projects are linked.</summary>
    public static Solution With(this Solution solution, Target target, params (string Name, string Text)[] files)
    {
        var name = $"Project{solution.ProjectIds.Count}";
        var kind = Target.KindOf(files.Select(file => file.Text));
        var project = solution.AddProject(name, name, LanguageNames.CSharp)
            .WithMetadataReferences(target.References)
            .WithParseOptions(target.ParseOptions)
            .WithCompilationOptions(new CSharpCompilationOptions(kind, nullableContextOptions: NullableContextOptions.Enable));
        return files.Append((Name: "Prelude.cs", Text: Target.Prelude))
            .Aggregate(project, (grown, file) => grown.AddDocument(file.Name, file.Text, filePath: Path.GetFullPath(file.Name)).Project)
            .Solution;
    }

    /// <summary>The text of a file, which must be the same in every project.</summary>
    public static async Task<string> TextAsync(this Solution solution, string name = "Test.cs")
    {
        var copies = solution.GetDocumentIdsWithFilePath(Path.GetFullPath(name));
        var texts = await Task.WhenAll(copies.Select(id => solution.GetDocument(id)!.GetTextAsync()));
        return Assert.Single(texts.Select(text => text.ToString()).Distinct());
    }

    public static async Task<Compilation> CompileAsync(this Project project)
    {
        var compilation = (await project.GetCompilationAsync())!;
        Assert.Empty(compilation.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error));
        return compilation;
    }

    public static async Task<IReadOnlyList<Diagnostic>> AnalyzeAsync(this Solution solution)
    {
        var diagnostics = new List<Diagnostic>();
        foreach (var project in solution.Projects)
        {
            var found = await (await project.CompileAsync()).WithAnalyzers([new TopologyAnalyzer()]).GetAnalyzerDiagnosticsAsync();
            Assert.All(found, diagnostic => Assert.True(diagnostic.Id.StartsWith("TOPO", StringComparison.Ordinal), diagnostic.ToString()));
            diagnostics.AddRange(found.OrderBy(diagnostic => diagnostic.Location.SourceSpan.Start));
        }

        return diagnostics;
    }

    /// <summary>One round of Fix All in the solution, for one diagnostic id.</summary>
    public static async Task<Solution> FixAllAsync(this Solution solution, string id)
    {
        var diagnostics = (await solution.AnalyzeAsync()).Where(diagnostic => diagnostic.Id == id).ToImmutableArray();
        if (diagnostics.IsEmpty || Fixes.SingleOrDefault(fix => fix.FixableDiagnosticIds.Contains(id)) is not { } provider)
        {
            return solution;
        }

        var document = solution.GetDocument(diagnostics[0].Location.SourceTree)!;
        var context = new FixAllContext(document, provider, FixAllScope.Solution, null, [id], new Found(diagnostics), default);
        return await provider.GetFixAllProvider()!.GetFixAsync(context) is { } action
            ? (await action.GetOperationsAsync(CancellationToken.None)).OfType<ApplyChangesOperation>().Single().ChangedSolution
            : solution;
    }

    private sealed class Found(ImmutableArray<Diagnostic> diagnostics) : FixAllContext.DiagnosticProvider
    {
        public override Task<IEnumerable<Diagnostic>> GetAllDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            Task.FromResult(diagnostics.Where(diagnostic => project.GetDocument(diagnostic.Location.SourceTree) is not null));

        public override Task<IEnumerable<Diagnostic>> GetDocumentDiagnosticsAsync(Document document, CancellationToken cancellationToken) =>
            throw new NotSupportedException();

        public override Task<IEnumerable<Diagnostic>> GetProjectDiagnosticsAsync(Project project, CancellationToken cancellationToken) =>
            throw new NotSupportedException();
    }
}
