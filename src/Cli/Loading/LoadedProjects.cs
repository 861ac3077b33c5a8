using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.MSBuild;

namespace Topology.Cli.Loading;

/// <summary>What MSBuild made of a project or a solution, asked for by project file. Loading.targets is its other half.</summary>
internal sealed class LoadedProjects(MSBuildWorkspace workspace) : IDisposable
{
    private const string Targets = "Loading.targets";

    public static async Task<LoadedProjects> OpenAsync(
        Input input, List<string> projects, IReadOnlyDictionary<string, string> properties, CancellationToken cancellation)
    {
        var targets = Path.Combine(AppContext.BaseDirectory, Targets);
        var workspace = MSBuildWorkspace.Create(new Dictionary<string, string>(properties)
        {
            ["CustomAfterMicrosoftCSharpTargets"] = targets,
            ["CustomAfterMicrosoftCommonCrossTargetingTargets"] = targets,

            // An editor carries on after a failed restore or a broken reference. The build does not, and neither do we.
            ["ContinueOnError"] = "ErrorAndStop",
        });
        try
        {
            var loaded = new LoadedProjects(workspace);
            if (input.Kind == InputKind.Solution)
            {
                await workspace.OpenSolutionAsync(input.FullPath, cancellationToken: cancellation);
                return loaded;
            }

            // Opening a project opens those that it references.
            foreach (var project in projects.Where(project => loaded.TargetsOf(project).Count == 0))
            {
                await workspace.OpenProjectAsync(project, cancellationToken: cancellation);
            }

            return loaded;
        }
        catch (Exception e)
        {
            // The build host is another process, and its failures arrive as exceptions of no public type.
            workspace.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new InputException($"cannot be loaded: {e.Message}");
        }
    }

    /// <summary>The project under each of its target frameworks.</summary>
    public List<Project> TargetsOf(string file) => [.. workspace.CurrentSolution.Projects.Where(project => project.FilePath == file)];

    /// <summary>Whether the project got as far as the compiler under every framework.</summary>
    public bool IsLoaded(string file) =>
        TargetsOf(file) is [_, ..] targets
        && targets.TrueForAll(project => project.AdditionalDocuments.Any(document => document.Name == Targets));

    // The workspace says which project a message is about only in its text.
    public string ErrorsOf(string file) => string.Join('\n', workspace.Diagnostics
        .Where(diagnostic => diagnostic.Message.Contains($"'{file}'", StringComparison.Ordinal))
        .Select(diagnostic => diagnostic.Message.Split("with message: ", 2)[^1])
        .Distinct()
        .DefaultIfEmpty("its build never reaches the C# compiler"));

    /// <summary>The projects that these use as generators or analyzers, and whose assemblies do not exist yet.</summary>
    public IEnumerable<string> UnbuiltGeneratorsOf(IEnumerable<string> files) => files.Where(IsLoaded)
        .SelectMany(TargetsOf)
        .SelectMany(project => project.AnalyzerReferences)
        .Select(reference => reference.FullPath)
        .Where(assembly => !File.Exists(assembly))
        .Select(assembly => workspace.CurrentSolution.Projects.FirstOrDefault(project => project.OutputFilePath == assembly)?.FilePath)
        .OfType<string>()
        .Distinct();

    public void Dispose() => workspace.Dispose();
}
