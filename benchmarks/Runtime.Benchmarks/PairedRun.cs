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
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(35);

    /// <param name="filters">A scenario runs if its name contains any of these, or if there are none.</param>
    public static async Task<int> RunAsync(string[] filters)
    {
        var scenarios = Scenario.All.Where(scenario => filters.Length == 0 || filters.Any(scenario.Name.Contains)).ToList();
        if (scenarios.Count == 0)
        {
            await Console.Error.WriteLineAsync($"No scenario matches. There are:\n  {string.Join("\n  ", Scenario.All.Select(scenario => scenario.Name))}");
            return 2;
        }

        // Sizing every turn first also gives the just-in-time compiler the time to optimise all contestants.
        var counts = new Dictionary<Contestant, int>();
        foreach (var contestant in scenarios.SelectMany(scenario => scenario.Contestants))
        {
            counts[contestant] = await SizeTurnAsync(contestant);
        }

        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores\n");
        Console.WriteLine("| Scenario | Contestant | ns | CPU ns | Bytes | Speed-up | Range |");
        Console.WriteLine("|---|---|--:|--:|--:|--:|--:|");
        foreach (var scenario in scenarios)
        {
            var samples = scenario.Contestants.ToDictionary(contestant => contestant, _ => new List<Sample>());
            for (var round = -1; round < Rounds; round++)
            {
                foreach (var contestant in round % 2 == 0 ? scenario.Contestants : scenario.Contestants.Reverse())
                {
                    var sample = await Sample.TakeAsync(contestant, counts[contestant]);
                    if (round >= 0)
                    {
                        samples[contestant].Add(sample);
                    }
                    else
                    {
                        counts[contestant] = CountForTurn(sample);
                    }
                }
            }

            foreach (var contestant in scenario.Contestants)
            {
                Print(scenario, contestant, samples[contestant], samples[scenario.Contestants[0]]);
            }
        }

        return 0;
    }

    private static async Task<int> SizeTurnAsync(Contestant contestant)
    {
        var (count, start) = (Scenario.Granule, Stopwatch.GetTimestamp());
        while (Stopwatch.GetElapsedTime(start) < 2 * Turn)
        {
            count = Math.Min(4 * count, CountForTurn(await Sample.TakeAsync(contestant, count)));
        }

        return count;
    }

    private static int CountForTurn(Sample sample) => ((int)(Turn.TotalNanoseconds / sample.Nanoseconds / Scenario.Granule) + 1) * Scenario.Granule;

    private static void Print(Scenario scenario, Contestant contestant, List<Sample> samples, List<Sample> builtIn)
    {
        var ratios = builtIn.Zip(samples, (theirs, ours) => theirs.Nanoseconds / ours.Nanoseconds).ToList();
        Console.WriteLine(FormattableString.Invariant(
            $"| {scenario.Name,-26} | {contestant.Name,-23} | {Median(samples.Select(s => s.Nanoseconds)),7:F1} | {Median(samples.Select(s => s.CpuNanoseconds)),7:F1} | {Median(samples.Select(s => s.Bytes)),6:F1} | {Median(ratios),5:F2} | {ratios.Min():F1} to {ratios.Max():F1} |"));
    }

    private static double Median(IEnumerable<double> values) => values.Order().ElementAt(Rounds / 2);
}
