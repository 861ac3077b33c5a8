using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Topology.Cli.Loading;

/// <summary>
/// Restores a project or a solution and loads it through MSBuild, as one compilation for each project and
/// target framework. A project that fails under one framework is left out under all, since a verdict must
/// hold for each of them.
/// </summary>
/// <param name="fail">Takes the file of a project that cannot be analysed, and the cause.</param>
internal sealed class ProjectLoader(Input input, AnalyzeOptions options, Terminal terminal, Action<string, string> fail) : IDisposable
{
    private readonly Dictionary<string, string> _properties = new(options.Properties, StringComparer.OrdinalIgnoreCase);

    /// <summary>The project files that have not failed so far.</summary>
    private List<string> _files = [];
    private LoadedProjects? _loaded;

    public async IAsyncEnumerable<Unit> LoadAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        _files = await ProjectFilesAsync(cancellation);
        if (await PrepareAsync(cancellation) is not { } loaded)
        {
            yield break;
        }

        foreach (var file in _files)
        {
            if (!loaded.IsLoaded(file))
            {
                fail(file, $"cannot be loaded: {loaded.ErrorsOf(file)}");
                continue;
            }

            var targets = loaded.TargetsOf(file);
            foreach (var project in targets)
            {
                var name = targets.Count > 1 ? project.Name.Insert(project.Name.LastIndexOf('('), " ") : project.Name;
                terminal.Progress($"Analysing {name}");
                NoteGeneratorsThatWillNotRun(project);
                var compilation = await project.GetCompilationAsync(cancellation);
                yield return new Unit(file, name, compilation!, project.AnalyzerOptions, IsPlainSource: false);
            }
        }
    }

    public void Dispose() => _loaded?.Dispose();

    /// <summary>Restores and loads; then makes what the load shows to be missing, and loads again. Null if no project is left.</summary>
    private async Task<LoadedProjects?> PrepareAsync(CancellationToken cancellation)
    {
        var restoredTogether = options.Restore
            && input.Kind == InputKind.Solution
            && await RunAsync("restore", input.FullPath, cancellation) is null;

        // One broken project fails the whole solution's restore, so each must then be asked by itself.
        if (options.Restore && !restoredTogether)
        {
            await RestoreAsync([.. _files], cancellation);
        }

        if (_files.Count == 0)
        {
            return null;
        }

        var loaded = await OpenAsync(cancellation);

        // A solution's restore skips the projects that its configuration does not build.
        if (restoredTogether && await RestoreAsync(_files.FindAll(file => !loaded.IsLoaded(file)), cancellation))
        {
            loaded = await OpenAsync(cancellation);
        }

        // A generator that is a project of the same tree has no assembly on a fresh clone, and its code may use a channel.
        var built = false;
        foreach (var generator in loaded.UnbuiltGeneratorsOf(_files))
        {
            built |= await RunAsync("build", generator, cancellation) is null;
        }

        return built ? await OpenAsync(cancellation) : loaded;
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

    private async Task<LoadedProjects> OpenAsync(CancellationToken cancellation)
    {
        terminal.Progress($"Loading {Paths.Display(input.FullPath)}");
        _loaded?.Dispose();
        _loaded = null;
        return _loaded = await LoadedProjects.OpenAsync(input, _properties, cancellation);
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
                var generator = Path.GetFileName(reference.FullPath);
                terminal.Note($"{project.Name}: any code that {generator} generates is left out, because {cause}");
            }
        }
    }
}
