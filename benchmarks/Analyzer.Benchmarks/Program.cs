using System.CommandLine;
using Topology.Analyzer.Benchmarks;
using Topology.Analyzer.Reports;

const int LinesPerChannel = 2_000;

var quick = new Option<bool>("--quick") { Description = "One round instead of five." };
var only = new Option<Part[]>("--only") { Description = "The parts to measure. All by default.", AllowMultipleArgumentsPerToken = true };
var size = new Option<int>("--lines") { Description = "The size of the project, which has a channel for every 2,000 lines.", DefaultValueFactory = _ => 100_000 };
size.Validators.Add(result =>
{
    if (result.Tokens is [var token] && int.TryParse(token.Value, out var lines) && lines is < LinesPerChannel or > 1_000_000)
    {
        result.AddError("--lines must be between 2000 and 1000000.");
    }
});
var command = new RootCommand("Measures what the analyzer adds to the compilation of a generated project.") { quick, only, size };
command.SetAction((given, _) => RunAsync(given.GetValue(size), given.GetValue(quick) ? 1 : 5, given.GetValue(only) is [_, ..] parts ? parts : Enum.GetValues<Part>()));
return await command.Parse(args).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = null });

static async Task RunAsync(int lines, int rounds, Part[] parts)
{
    // A compiler server and an editor are warm, so the first runs are not counted.
    var small = new Project(5_000, 10);
    for (var round = 0; round < Math.Min(rounds + 1, 3); round++)
    {
        Measure.Compilation(small);
        await Measure.AnalyzerInBuildAsync(small);
    }

    var project = new Project(lines, lines / LinesPerChannel);
    var verdicts = Measure.Analysis(project).Verdicts.SelectMany(channel => new[] { channel.Senders, channel.Receivers });
    Console.WriteLine($"{project}. Sides: {string.Join(", ", verdicts.CountBy(verdict => verdict).OrderBy(count => count.Key).Select(count => $"{count.Value} {count.Key.Label()}"))}.\n");
    Console.WriteLine("| Measure | Cost | Compared with | Ratio | Target |\n|---|---|---|---|---|");

    var compilation = new Lazy<double>(() => Median(Enumerable.Range(0, rounds).Select(_ => Measure.Compilation(project).TotalMilliseconds)));
    if (parts.Contains(Part.Build))
    {
        Share($"Build, {project.Channels} channels", await InBuildAsync(project, rounds), compilation.Value, 0.05);
    }

    if (parts.Contains(Part.Idle))
    {
        var idle = new Project(lines, 0);
        var alone = Median(Enumerable.Range(0, rounds).Select(_ => Measure.Compilation(idle).TotalMilliseconds));
        Share("Build, no channels", await InBuildAsync(idle, rounds), alone, 0.01);
    }

    if (parts.Contains(Part.Edit))
    {
        var edits = (await Measure.EditsAsync(project, rounds + 2)).Select(shape => (Shape: shape.Key, Time: Median(shape.Select(time => time.TotalMilliseconds)))).ToList();
        var slowest = edits.MaxBy(edit => edit.Time);
        Share("One file after an edit, median shape", Median(edits.Select(edit => edit.Time)), compilation.Value, 0.05);
        Share($"One file after an edit, slowest shape ({slowest.Shape})", slowest.Time, compilation.Value, 0.05);
    }

    if (parts.Contains(Part.Scale))
    {
        var large = new Project(10 * lines, 10 * project.Channels);
        var pairs = Enumerable.Range(0, rounds).Select(_ => (Large: Measure.Analysis(large), Base: Measure.Analysis(project))).ToList();
        void Growth(string measure, string unit, Func<Footprint, double> of)
        {
            var (cost, peer) = (Median(pairs.Select(pair => of(pair.Large))), Median(pairs.Select(pair => of(pair.Base))));
            Row($"Ten times the size, {measure}", $"{cost:N0} {unit}", $"{peer:N0} {unit}", $"{cost / peer:F1}x", "12x", cost <= 12 * peer);
        }

        Growth("time", "ms", footprint => footprint.Time.TotalMilliseconds);
        Growth("memory allocated", "MB", footprint => footprint.Allocated / 1e6);
        Growth("memory retained", "MB", footprint => footprint.Retained / 1e6);
    }
}

static async Task<double> InBuildAsync(Project project, int rounds)
{
    var times = new List<double>();
    while (times.Count < rounds)
    {
        times.Add((await Measure.AnalyzerInBuildAsync(project)).TotalMilliseconds);
    }

    return Median(times);
}

static double Median(IEnumerable<double> values)
{
    var sorted = values.Order().ToList();
    return sorted[sorted.Count / 2];
}

static void Share(string measure, double cost, double compilation, double target) =>
    Row(measure, $"{cost:N0} ms", $"{compilation:N0} ms", $"{cost / compilation:0.0%}", $"{target:0%}", cost <= target * compilation);

static void Row(string measure, string cost, string peer, string ratio, string target, bool isMet) =>
    Console.WriteLine($"| {measure} | {cost} | {peer} | {ratio} | {target}, {(isMet ? "met" : "missed")} |");

internal enum Part
{
    Build,
    Idle,
    Edit,
    Scale,
}
