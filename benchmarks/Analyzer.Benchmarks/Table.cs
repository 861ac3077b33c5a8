using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Benchmarks;

internal enum Part
{
    Build,
    Idle,
    Edit,
    Scale,
}

/// <summary>Prints the median of each measure beside that of its peer, and whether their ratio meets its target.</summary>
internal sealed class Table(int lines, int rounds)
{
    public const int LinesPerChannel = 2_000;

    private readonly GeneratedProject _project = new(lines, lines / LinesPerChannel);
    private double? _compilation;

    private double Compilation => _compilation ??= CompilationOf(_project);

    public async Task PrintAsync(Part[] parts, DirectoryInfo[] folders)
    {
        await WarmUpAsync();
        var sides = Measure.Analysis(_project).Sides.CountBy(verdict => verdict).OrderBy(count => count.Key);
        Console.WriteLine($"{_project}. Sides: {string.Join(", ", sides.Select(count => $"{count.Value} {count.Key.Label()}"))}.\n");
        Console.WriteLine("| Measure | Cost | Compared with | Ratio | Target |\n|---|---|---|---|---|");
        if (parts.Contains(Part.Build))
        {
            Share($"Build, {_project.Channels} channels", await InBuildAsync(_project), Compilation, target: 0.05);
        }

        foreach (var real in folders.Select(folder => new FolderProject(folder)))
        {
            Share($"Build, {real.Name}: {real}", await InBuildAsync(real), CompilationOf(real), target: 0.05);
        }

        if (parts.Contains(Part.Idle))
        {
            var idle = new GeneratedProject(lines, channels: 0);
            Share("Build, no channels", await InBuildAsync(idle), CompilationOf(idle), target: 0.01);
        }

        if (parts.Contains(Part.Edit))
        {
            await PrintEditsAsync();
        }

        if (parts.Contains(Part.Scale))
        {
            PrintScale();
        }
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private static void Share(string measure, double cost, double whole, double target) =>
        Row(measure, $"{cost:N0} ms", $"{whole:N0} ms", $"{cost / whole:0.0%}", $"{target:0%}", cost <= target * whole);

    private static void Row(string measure, string cost, string peer, string ratio, string target, bool isMet) =>
        Console.WriteLine($"| {measure} | {cost} | {peer} | {ratio} | {target}, {(isMet ? "met" : "missed")} |");

    /// <summary>A compiler server and an editor are warm, so the first runs are not counted.</summary>
    private async Task WarmUpAsync()
    {
        var small = new GeneratedProject(5_000, 10);
        for (var round = 0; round < Math.Min(rounds + 1, 3); round++)
        {
            Measure.Compilation(small);
            await Measure.AnalyzerInBuildAsync(small);
        }
    }

    private double CompilationOf(Project project) =>
        Median(Enumerable.Range(0, rounds).Select(_ => Measure.Compilation(project).TotalMilliseconds));

    private async Task<double> InBuildAsync(Project project)
    {
        var times = new List<double>();
        while (times.Count < rounds)
        {
            times.Add((await Measure.AnalyzerInBuildAsync(project)).TotalMilliseconds);
        }

        return Median(times);
    }

    private async Task PrintEditsAsync()
    {
        var edits = await Measure.EditsAsync(_project, rounds + 2);
        var shapes = edits.ToDictionary(shape => shape.Key, shape => Median(shape.Select(time => time.TotalMilliseconds)));
        var slowest = shapes.MaxBy(shape => shape.Value);
        Share("One file after an edit, median shape", Median(shapes.Values), Compilation, target: 0.05);
        Share($"One file after an edit, slowest shape ({slowest.Key})", slowest.Value, Compilation, target: 0.05);
    }

    private void PrintScale()
    {
        var large = new GeneratedProject(10 * lines, 10 * _project.Channels);
        var pairs = Enumerable.Range(0, rounds).Select(_ => (Large: Measure.Analysis(large), Base: Measure.Analysis(_project))).ToList();
        void Growth(string measure, string unit, Func<Footprint, double> of)
        {
            var (cost, peer) = (Median(pairs.Select(pair => of(pair.Large))), Median(pairs.Select(pair => of(pair.Base))));
            var ratio = cost / peer;
            Row($"Ten times the size, {measure}", $"{cost:N0} {unit}", $"{peer:N0} {unit}", $"{ratio:F1}x", "12x", ratio <= 12);
        }

        Growth("time", "ms", footprint => footprint.Time.TotalMilliseconds);
        Growth("memory allocated", "MB", footprint => footprint.Allocated / 1e6);
        Growth("memory retained", "MB", footprint => footprint.Retained / 1e6);
    }
}
