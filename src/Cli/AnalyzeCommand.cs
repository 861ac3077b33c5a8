using Topology.Cli.Findings;
using Topology.Cli.Formats;
using Topology.Cli.Loading;

namespace Topology.Cli;

/// <summary>Loads each path, analyses it and writes one report. What fails is named, and hides nothing else.</summary>
internal sealed class AnalyzeCommand(AnalyzeOptions options, Terminal terminal)
{
    private readonly ReportBuilder _report = new();

    public async Task<ExitCode> RunAsync(CancellationToken cancellation)
    {
        try
        {
            var file = options.Output is null ? null : new OutputFile(options.Output);

            // MSBuild is slow to notice Ctrl+C, and nobody needs to wait for it.
            var report = await terminal.WithProgressAsync(
                () => Task.Run(() => AnalyzeAllAsync(cancellation), cancellation).WaitAsync(cancellation));

            // With nothing analysed, an empty report would read as "no channels".
            if (_report.AnalysedAnything || report.Failures.Count == 0)
            {
                Write(report, file);
            }

            return report.Failures.Count > 0 ? ExitCode.CouldNotAnalyse
                : report.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error) ? ExitCode.FoundErrors
                : ExitCode.Analysed;
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            terminal.Fail("interrupted");
            return ExitCode.Interrupted;
        }
        catch (Exception e)
        {
            terminal.Fail($"{options.Output ?? "the report"}: {Cause(e)}");
            return ExitCode.CouldNotAnalyse;
        }
    }

    private async Task<Report> AnalyzeAllAsync(CancellationToken cancellation)
    {
        using var plainSource = new PlainSourceLoader(terminal);
        foreach (var path in options.Paths)
        {
            await TryAsync(path, () => AnalyzeAsync(Input.Resolve(path, options.Sources), plainSource, cancellation));
        }

        return _report.Build(Title(), options.WarningsAsErrors);
    }

    private async Task AnalyzeAsync(Input input, PlainSourceLoader plainSource, CancellationToken cancellation)
    {
        if (input.Kind is InputKind.File or InputKind.SourceFolder)
        {
            await AnalyzeAsync(await plainSource.LoadAsync(input, cancellation), cancellation);
            return;
        }

        using var projects = new ProjectLoader(input, options, terminal, Fail);
        await foreach (var unit in projects.LoadAsync(cancellation))
        {
            await TryAsync(unit.Path, () => AnalyzeAsync(unit, cancellation));
        }
    }

    private async Task AnalyzeAsync(Unit unit, CancellationToken cancellation)
    {
        var result = await Inspector.InspectAsync(unit, cancellation);
        _report.Add(result.Channels, result.Diagnostics);
        if (CompilerErrors.Summarise(result.CompilerErrors) is { } summary)
        {
            terminal.Note($"{(unit.IsPlainSource ? Paths.Display(unit.Path) : unit.Name)}: {summary}");
        }
    }

    /// <summary>The name of the innermost file or folder that holds every path.</summary>
    private string Title()
    {
        var common = Paths.Common([.. options.Paths.Where(Path.Exists).Select(Paths.Full)]);
        return Path.GetFileName(common) is { Length: > 0 } name ? name : "Channels";
    }

    private async Task TryAsync(string path, Func<Task> step)
    {
        try
        {
            await step();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            Fail(path.Length == 0 ? path : Path.GetFullPath(path), Cause(e));
        }
    }

    private static string Cause(Exception e) =>
        e is InputException or IOException or UnauthorizedAccessException ? e.Message : $"internal error: {e}";

    private void Fail(string path, string cause)
    {
        _report.Add(new Failure(path, cause));
        terminal.Fail($"{Paths.Display(path)}: {cause}");
    }

    private void Write(Report report, OutputFile? file)
    {
        if (file is null)
        {
            ReportFormats.Write(options.Format, report, terminal.Output, terminal.StyledOutput);
        }
        else
        {
            file.Write(writer => ReportFormats.Write(options.Format, report, writer, styled: false));
            terminal.Error.WriteLine($"Wrote {Terminal.Printable(options.Output!)}: {report.Summary}");
        }
    }
}
