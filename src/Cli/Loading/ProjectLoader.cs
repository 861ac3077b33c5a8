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
internal sealed class ProjectLoader(Input input, AnalyzeOptions options, Terminal terminal, Action<string, string> fail) : IDisposable
{
    private static readonly string s_targets = Path.Combine(AppContext.BaseDirectory, "Loading.targets");
    private readonly Dictionary<string, string> _properties = new(options.Properties, StringComparer.OrdinalIgnoreCase);
    private List<string> _files = [];
    private MSBuildWorkspace? _workspace;

    public async IAsyncEnumerable<Unit> LoadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        _files = await ProjectFilesAsync(cancellation);
        var restoredTogether = options.Restore && input.Kind == InputKind.Solution && await RunAsync("restore", input.FullPath, cancellation) is null;

        // One broken project fails the whole solution's restore, so each must then be asked by itself.
        if (options.Restore && !restoredTogether)
        {
            await RestoreAsync([.. _files], cancellation);
        }

        if (_files.Count == 0)
        {
            yield break;
        }

        await OpenAsync(cancellation);

        // A solution's restore skips the projects that its configuration does not build.
        if (restoredTogether && await RestoreAsync(_files.FindAll(file => !IsLoaded(file)), cancellation))
        {
            await OpenAsync(cancellation);
        }

        if (await BuildMissingGeneratorsAsync(cancellation))
        {
            await OpenAsync(cancellation);
        }

        foreach (var file in _files)
        {
            if (!IsLoaded(file))
            {
                fail(file, $"cannot be loaded: {LoadErrors(file)}");
                continue;
            }

            var targets = TargetsOf(file);
            foreach (var project in targets)
            {
                var name = targets.Count > 1 ? project.Name.Insert(project.Name.LastIndexOf('('), " ") : project.Name;
                terminal.Progress($"Analysing {name}");
                NoteGeneratorsThatWillNotRun(project);
                yield return new Unit(file, name, (await project.GetCompilationAsync(cancellation))!, project.AnalyzerOptions, IsPlainSource: false);
            }
        }
    }

    public void Dispose() => _workspace?.Dispose();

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

    /// <returns>Whether anything was restored.</returns>
    private async Task<bool> RestoreAsync(List<string> files, CancellationToken cancellation)
    {
        foreach (var file in files)
        {
            if (await RunAsync("restore", file, cancellation) is { } errors)
            {
                fail(file, $"restore failed (--sources needs none):\n{errors}");
                _files.Remove(file);
            }
        }

        return files.Exists(_files.Contains);
    }

    private Task<string?> RunAsync(string verb, string file, CancellationToken cancellation)
    {
        terminal.Progress($"Running dotnet {verb} on {Paths.Display(file)}");
        return Dotnet.RunAsync(verb, file, _properties, cancellation);
    }

    private async Task OpenAsync(CancellationToken cancellation)
    {
        terminal.Progress($"Loading {Paths.Display(input.FullPath)}");
        _workspace?.Dispose();
        _workspace = MSBuildWorkspace.Create(new Dictionary<string, string>(_properties)
        {
            ["CustomAfterMicrosoftCSharpTargets"] = s_targets,
            ["CustomAfterMicrosoftCommonCrossTargetingTargets"] = s_targets,

            // An editor carries on after a failed restore or a broken reference. The build does not, and neither do we.
            ["ContinueOnError"] = "ErrorAndStop",
        });
        try
        {
            await (input.Kind == InputKind.Solution
                ? _workspace.OpenSolutionAsync(input.FullPath, cancellationToken: cancellation)
                : (Task)_workspace.OpenProjectAsync(input.FullPath, cancellationToken: cancellation));
        }
        catch (Exception e)
        {
            // The build host is another process, and its failures arrive as exceptions of no public type.
            cancellation.ThrowIfCancellationRequested();
            throw new InputException($"cannot be loaded: {e.Message}");
        }
    }

    /// <summary>A generator that is a project of the same tree has no assembly on a fresh clone, and its code may use a channel.</summary>
    /// <returns>Whether anything was built.</returns>
    private async Task<bool> BuildMissingGeneratorsAsync(CancellationToken cancellation)
    {
        var missing = _files.Where(IsLoaded).SelectMany(TargetsOf)
            .SelectMany(project => project.AnalyzerReferences)
            .Select(reference => reference.FullPath!)
            .Where(assembly => !File.Exists(assembly));
        var builders = missing
            .Select(assembly => _workspace!.CurrentSolution.Projects.FirstOrDefault(project => project.OutputFilePath == assembly)?.FilePath)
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

    private List<Project> TargetsOf(string file) => [.. _workspace!.CurrentSolution.Projects.Where(project => project.FilePath == file)];

    private bool IsLoaded(string file) => TargetsOf(file) is [_, ..] targets
        && targets.TrueForAll(project => project.AdditionalDocuments.Any(document => document.Name == Path.GetFileName(s_targets)));

    // The workspace says which project a message is about only in its text.
    private string LoadErrors(string file) => string.Join('\n', _workspace!.Diagnostics
        .Where(diagnostic => diagnostic.Message.Contains($"'{file}'", StringComparison.Ordinal))
        .Select(diagnostic => diagnostic.Message.Split("with message: ", 2)[^1])
        .Distinct()
        .DefaultIfEmpty("its build never reaches the C# compiler"));
}
