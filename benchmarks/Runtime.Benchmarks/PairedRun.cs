using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Topology.Runtime.Benchmarks;

/// <summary>
/// The quick mode. The contestants of a scenario take short turns in one process, so that drift in the machine's speed
/// hits all alike, and each ratio is the median over the rounds of a contestant against the built-in channel in that round.
/// </summary>
internal static class PairedRun
{
    private const int Rounds = 9;
    private const string Idle = "idle";
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(25);

    // Tiered compilation takes about this long to optimise a workload that keeps every core busy.
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    /// <param name="filters">A scenario runs if its name contains any of these, or if there are none.</param>
    public static async Task<int> RunAsync(string[] filters)
    {
        bool IsChosen(string name) => filters.Length == 0 || filters.Any(name.Contains);

        string[] names = [.. Scenario.All.Select(scenario => scenario.Name), Idle];
        if (filters.FirstOrDefault(filter => !names.Any(name => name.Contains(filter))) is { } stray)
        {
            await Console.Error.WriteLineAsync($"No scenario matches '{stray}'. There are:\n  {string.Join("\n  ", names)}");
            return 2;
        }

        var (framework, architecture) = (RuntimeInformation.FrameworkDescription, RuntimeInformation.ProcessArchitecture);
        Console.WriteLine($"{framework}, {architecture}, {Environment.ProcessorCount} cores\n");
        if (Scenario.All.Where(scenario => IsChosen(scenario.Name)).ToList() is [_, ..] scenarios)
        {
            await CompareAsync(scenarios);
        }

        if (IsChosen(Idle))
        {
            await PrintIdleAsync("built-in", Scenario.Shapes.Select(shape => shape.BuiltIn<int>()));
            var ours = Scenario.Shapes.Select(shape => shape.HasSingleSide ? shape.Specialised<int>() : shape.General<int>());
            await PrintIdleAsync("Topology", ours);
        }

        return 0;
    }

    private static async Task CompareAsync(List<Scenario> scenarios)
    {
        for (var start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start) < WarmUp;)
        {
            foreach (var contestant in scenarios.SelectMany(scenario => scenario.Contestants))
            {
                await SizeTurnAsync(contestant);
            }
        }

        Console.WriteLine("| Scenario | Contestant | ns | CPU ns | Bytes | Speed-up | Range |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        foreach (var scenario in scenarios)
        {
            var counts = new Dictionary<Contestant, int>();
            foreach (var contestant in scenario.Contestants)
            {
                counts[contestant] = await SizeTurnAsync(contestant);
            }

            var samples = scenario.Contestants.ToDictionary(contestant => contestant, _ => new List<Sample>());
            for (var round = 0; round < Rounds; round++)
            {
                foreach (var contestant in round % 2 == 0 ? scenario.Contestants : scenario.Contestants.Reverse())
                {
                    samples[contestant].Add(await Sample.TakeAsync(contestant, counts[contestant]));
                }
            }

            foreach (var contestant in scenario.Contestants)
            {
                Print(scenario, contestant, samples[contestant], samples[scenario.Contestants[0]]);
            }
        }

        Console.WriteLine();
    }

    private static async Task PrintIdleAsync(string name, IEnumerable<Channel<int>> channels)
    {
        var used = await Idleness.MeasureAsync([.. channels]);
        Console.WriteLine(FormattableString.Invariant($"{Idle}, {name}: {used.TotalMilliseconds:F1} ms of CPU in a second"));
    }

    /// <summary>How many messages fill a turn. It doubles a run until that is half a turn, so that setting up weighs little.</summary>
    private static async Task<int> SizeTurnAsync(Contestant contestant)
    {
        var (count, longRuns) = (contestant.FewestMessages, 0);
        while (true)
        {
            var sample = await Sample.TakeAsync(contestant, count);
            if (sample.Nanoseconds * count < Turn.TotalNanoseconds / 2)
            {
                (count, longRuns) = (2 * count, 0);
            }
            else if (++longRuns == 2)
            {
                // One long run alone may have been a hiccup.
                var granules = (int)(Turn.TotalNanoseconds / sample.Nanoseconds / Scenario.Granule) + 1;
                return Math.Max(contestant.FewestMessages, granules * Scenario.Granule);
            }
        }
    }

    private static void Print(Scenario scenario, Contestant contestant, List<Sample> samples, List<Sample> builtIn)
    {
        var ratios = builtIn.Zip(samples, (theirs, ours) => theirs.Nanoseconds / ours.Nanoseconds).ToList();
        var time = Median(samples.Select(sample => sample.Nanoseconds));
        var cpu = Median(samples.Select(sample => sample.CpuNanoseconds));
        var bytes = Median(samples.Select(sample => sample.Bytes));
        Console.Write(FormattableString.Invariant($"| {scenario.Name,-26} | {contestant.Name,-23} | {time,7:F1} | {cpu,7:F1} "));
        Console.Write(FormattableString.Invariant($"| {bytes,6:F1} | {Median(ratios),5:F2} "));
        Console.WriteLine(FormattableString.Invariant($"| {ratios.Min():F1} to {ratios.Max():F1} |"));
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
