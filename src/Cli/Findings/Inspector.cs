using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

/// <summary>Loads each PATH and inspects its projects or its applications. What fails is named, and hides nothing else.</summary>
internal sealed class Inspector(InputOptions options, Terminal terminal)
{
    private readonly PlainCompiler _compiler = new(terminal);
    private readonly List<Failure> _failures = [];
    private readonly HashSet<string> _checkedForErrors = [];

    public IReadOnlyList<Failure> Failures => _failures;

    public bool AnalysedAnything { get; private set; }

    public async Task InspectAsync(Action<Inspection> take, CancellationToken cancellation)
    {
        foreach (var path in options.Paths)
        {
            await TryAsync(path, async () =>
            {
                var input = Input.Resolve(path, options.Sources);
                var isPlain = options.Sources || input.Kind == InputKind.File;
                var loaded = await (isPlain
                    ? new PlainSourceLoader(input, options, _compiler, terminal).LoadAsync(Fail, cancellation)
                    : LoadProjectsAsync(input, cancellation));
                await InspectAsync(loaded, take, cancellation);
            });
        }
    }

    private async Task<LoadedPath> LoadProjectsAsync(Input input, CancellationToken cancellation)
    {
        using var loader = new ProjectLoader(input, options, terminal, Fail);
        return await loader.LoadAsync(cancellation);
    }

    private async Task InspectAsync(LoadedPath loaded, Action<Inspection> take, CancellationToken cancellation)
    {
        var requested = loaded.Units.Where(unit => unit.IsRequested).ToList();
        var (held, leftOut) = (new HashSet<Unit>(), loaded.Units.Where(unit => unit.HasUnloadedUser).ToHashSet());
        foreach (var executable in requested.Where(unit => options.Application && unit.IsApplication))
        {
            var units = executable.WithReferences.ToList();
            units.SelectMany(unit => unit.BrokenReferences).ToList().ForEach(Fail);
            var isJudged = !units.Exists(unit => unit.Analysis.MayCreateChannels)
                || await TryAsync(executable.Path, () => InspectAsync(loaded, Scope.OfApplication(executable), take, cancellation));
            (isJudged ? held : leftOut).UnionWith(units);
            AnalysedAnything |= isJudged;
        }

        if (options.Application && requested.Count > 0 && !requested.Exists(unit => unit.IsApplication) && requested[0].Project is not null)
        {
            terminal.Note("--application found no executable outside the tests, so each project is judged alone");
        }

        // An application that could not be judged may use a project in any way that the project allows.
        foreach (var unit in requested.Except(held).Union(options.Application ? leftOut : []))
        {
            var scope = Scope.OfProject(unit, isFallback: options.Application && !leftOut.Contains(unit));
            await TryAsync(unit.Path, () => InspectAsync(loaded, scope, take, cancellation));
        }

        if (!options.Application && ApplicationHint.For(loaded, cancellation) is { } hint)
        {
            terminal.Note(hint);
        }
    }

    private async Task InspectAsync(LoadedPath loaded, Scope scope, Action<Inspection> take, CancellationToken cancellation)
    {
        var files = scope.ChannelFiles.ToList();
        if (files.Count > 0 && !Paths.HasExtension(scope.Main.Path, ".cs"))
        {
            terminal.Progress(scope.IsApplication
                ? $"Analysing the application {scope.Main.Name} ({Wording.Count(scope.Units.Count, "project")})"
                : $"Analysing {scope.Main.Name}");
        }

        take(await Inspection.OfAsync(loaded, scope, cancellation));
        AnalysedAnything = true;

        // With no channel found, errors matter only where they could have hidden the one that the user expects.
        foreach (var unit in loaded.Units.Count == 1 ? loaded.Units : files.Select(file => scope.UnitOf(file)!))
        {
            if (_checkedForErrors.Add(unit.Path + unit.Name) && CompilerErrors.Summarise(unit.Compilation, files, cancellation) is { } summary)
            {
                terminal.Note($"{(unit.Project is null ? Paths.Display(unit.Path) : unit.Name)}: {summary}");
            }
        }
    }

    private async Task<bool> TryAsync(string path, Func<Task> step)
    {
        try
        {
            await step();
            return true;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            Fail(new Failure(path.Length == 0 ? path : Path.GetFullPath(path), Failure.CauseOf(e)));
            return false;
        }
    }

    private void Fail(Failure failure)
    {
        if (!_failures.Contains(failure))
        {
            _failures.Add(failure);
            terminal.Fail($"{Paths.Display(failure.Path)}: {failure.Cause}");
        }
    }
}
