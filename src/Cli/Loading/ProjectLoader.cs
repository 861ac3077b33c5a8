using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.MSBuild;

namespace Topology.Cli.Loading;

/// <summary>
/// Restores a project or a solution and loads it through MSBuild, as one compilation for each project and
/// target framework. A project that fails under one framework is left out under all, since a verdict must
/// hold for each of them.
/// </summary>
/// <param name="fail">Takes the file of a project that cannot be analysed, and the cause.</param>
internal sealed class ProjectLoader(Input input, AnalyzeOptions options, Terminal terminal, Action<string, string> fail)
{
    private static readonly string s_targets = Path.Combine(AppContext.BaseDirectory, "Loading.targets");
    private readonly Dictionary<string, string> _properties = new(options.Properties, StringComparer.OrdinalIgnoreCase);

    public async IAsyncEnumerable<Unit> LoadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        var files = await ProjectFilesAsync(cancellation);
        if (options.Restore)
        {
            files = await RestoreAsync(files, cancellation);
        }

        if (files.Count == 0)
        {
            yield break;
        }

        using var first = await OpenAsync(cancellation);
        using var reopened = await BuildMissingGeneratorsAsync(first.CurrentSolution, files, cancellation) ? await OpenAsync(cancellation) : null;
        var workspace = reopened ?? first;
        foreach (var file in files)
        {
            var targets = workspace.CurrentSolution.Projects.Where(project => project.FilePath == file).ToList();
            if (targets.Count == 0 || !targets.TrueForAll(IsLoaded))
            {
                fail(file, $"cannot be loaded: {LoadErrors(workspace, file)}");
                continue;
            }

            foreach (var project in targets)
            {
                var name = targets.Count > 1 ? project.Name.Insert(project.Name.LastIndexOf('('), " ") : project.Name;
                terminal.Progress($"Analysing {name}");
                NoteGeneratorsThatWillNotRun(project);
                yield return new Unit(file, name, (await project.GetCompilationAsync(cancellation))!, project.AnalyzerOptions, IsPlainSource: false);
            }
        }
    }

    private async Task<List<string>> ProjectFilesAsync(CancellationToken cancellation)
    {
        if (input.Kind == InputKind.Project)
        {
            return [input.FullPath];
        }

        var listed = await SolutionFile.ProjectsAsync(input.FullPath, cancellation);
        if (listed.Count == 0)
        {
            throw new InputException("the solution holds no C# project");
        }

        foreach (var missing in listed.Where(file => !File.Exists(file)))
        {
            fail(missing, "the solution lists this project, but there is no such file");
        }

        // A project that is restored or built alone must still see what the solution would tell it.
        _properties.TryAdd("SolutionDir", Path.GetDirectoryName(input.FullPath) + "/");
        return listed.FindAll(File.Exists);
    }

    /// <returns>The projects that are now restored.</returns>
    private async Task<List<string>> RestoreAsync(List<string> files, CancellationToken cancellation)
    {
        if (input.Kind == InputKind.Solution && await RunAsync("restore", input.FullPath, cancellation) is null)
        {
            return files;
        }

        // One broken project fails the whole solution's restore, so each must be asked by itself.
        var restored = new List<string>();
        foreach (var file in files)
        {
            if (await RunAsync("restore", file, cancellation) is { } errors)
            {
                fail(file, $"restore failed (--sources needs none):\n{errors}");
            }
            else
            {
                restored.Add(file);
            }
        }

        return restored;
    }

    private Task<string?> RunAsync(string verb, string file, CancellationToken cancellation)
    {
        terminal.Progress($"Running dotnet {verb} on {Paths.Display(file)}");
        return Dotnet.RunAsync(verb, file, _properties, cancellation);
    }

    private async Task<MSBuildWorkspace> OpenAsync(CancellationToken cancellation)
    {
        terminal.Progress($"Loading {Paths.Display(input.FullPath)}");
        var workspace = MSBuildWorkspace.Create(new Dictionary<string, string>(_properties) { ["CustomAfterMicrosoftCSharpTargets"] = s_targets });
        try
        {
            await (input.Kind == InputKind.Solution
                ? workspace.OpenSolutionAsync(input.FullPath, cancellationToken: cancellation)
                : (Task)workspace.OpenProjectAsync(input.FullPath, cancellationToken: cancellation));
            return workspace;
        }
        catch (Exception e)
        {
            // The build host is another process, and its failures arrive as exceptions of no public type.
            workspace.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new InputException($"cannot be loaded: {e.Message}");
        }
    }

    /// <summary>A generator that is a project of the same tree has no assembly on a fresh clone, and its code may use a channel.</summary>
    /// <returns>Whether anything was built.</returns>
    private async Task<bool> BuildMissingGeneratorsAsync(Solution solution, List<string> files, CancellationToken cancellation)
    {
        var missing = solution.Projects.Where(project => files.Contains(project.FilePath!) && IsLoaded(project))
            .SelectMany(project => project.AnalyzerReferences)
            .Select(reference => reference.FullPath!)
            .Where(assembly => !File.Exists(assembly));
        var builders = missing
            .Select(assembly => solution.Projects.FirstOrDefault(project => project.OutputFilePath == assembly)?.FilePath)
            .OfType<string>()
            .Distinct();

        var built = false;
        foreach (var file in builders)
        {
            built |= await RunAsync("build", file, cancellation) is null;
        }

        return built;
    }

    private void NoteGeneratorsThatWillNotRun(Project project)
    {
        foreach (var reference in project.AnalyzerReferences)
        {
            var cause = File.Exists(reference.FullPath) ? null : "it is not built";
            if (cause is null && reference is AnalyzerFileReference file)
            {
                file.AnalyzerLoadFailed += (_, failure) => cause ??= $"it does not load ({failure.ErrorCode})";
                file.GetGenerators(LanguageNames.CSharp);
            }

            if (cause is not null)
            {
                terminal.Note($"{project.Name}: any code that {Path.GetFileName(reference.FullPath)} generates is left out, because {cause}");
            }
        }
    }

    private static bool IsLoaded(Project project) => project.AdditionalDocuments.Any(document => document.Name == Path.GetFileName(s_targets));

    // The workspace says which project a message is about only in its text.
    private static string LoadErrors(MSBuildWorkspace workspace, string file) => string.Join('\n', workspace.Diagnostics
        .Where(diagnostic => diagnostic.Message.Contains($"'{file}'", StringComparison.Ordinal))
        .Select(diagnostic => diagnostic.Message.Split("with message: ", 2)[^1])
        .Distinct()
        .DefaultIfEmpty("its build never reaches the C# compiler"));
}
