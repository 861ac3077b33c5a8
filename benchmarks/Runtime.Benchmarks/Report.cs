using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Topology.Runtime.Benchmarks;

/// <summary>Prints paired measurements as Markdown tables.</summary>
internal static class Report
{
    private const int PassesOfTheFullReport = 3;
    private const string Idle = "idle";

    /// <summary>The tables of docs/benchmarks.md, under their headings.</summary>
    public static async Task PrintAllAsync()
    {
        PrintMachine();
        var run = await PairedRun.MeasureAsync(Scenario.All, PassesOfTheFullReport);
        PrintGrid("Drop-ins", Scenario.DropIns, run);
        PrintGrid("Drop-ins used against their kind", Scenario.Widened, run);
        PrintList("A server call", [Scenario.ServerCall], run);
        PrintPairs("Other workloads", Scenario.OtherWorkloads, run);
        PrintList("Choice", Scenario.WithChoice, run);
        PrintList("Other libraries", Scenario.OtherLibraries, run);
        await PrintIdleAsync();
    }

    /// <param name="filters">A scenario runs if its name contains any of these, or if there are none.</param>
    /// <returns>The exit code.</returns>
    public static async Task<int> PrintChosenAsync(string[] filters)
    {
        bool IsChosen(string name) => filters.Length == 0 || filters.Any(name.Contains);

        string[] names = [.. Scenario.All.Select(scenario => scenario.Name), Idle];
        if (filters.FirstOrDefault(filter => !names.Any(name => name.Contains(filter))) is { } stray)
        {
            await Console.Error.WriteLineAsync($"No scenario matches '{stray}'. There are:\n  {string.Join("\n  ", names)}");
            return 2;
        }

        PrintMachine();
        if (Scenario.All.Where(scenario => IsChosen(scenario.Name)).ToList() is [_, ..] scenarios)
        {
            PrintList("Scenarios", scenarios, await PairedRun.MeasureAsync(scenarios, passes: 1));
        }

        if (IsChosen(Idle))
        {
            await PrintIdleAsync();
        }

        return 0;
    }

    private static void PrintMachine() => Console.WriteLine(
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores");

    private static void PrintGrid(string title, IReadOnlyList<(string Use, Scenario[] ByCapacity)> rows, PairedRun run) => PrintTable(
        title,
        ["Use", "Capacity 1024", "Unbounded", "Rendezvous"],
        rows.Select(row => row.ByCapacity.Select(scenario => SpeedUpAndTimes(scenario, run)).Prepend(row.Use)));

    private static void PrintPairs(string title, IEnumerable<Scenario> scenarios, PairedRun run) => PrintTable(
        title,
        ["Workload", "Built-in", "Drop-in", "Speed-up"],
        from scenario in scenarios
        let ours = run[scenario.Contestants[1]]
        select (string[])[scenario.Name, Cost(run[scenario.Contestants[0]]), Cost(ours), SpeedUp(ours)]);

    private static void PrintList(string title, IEnumerable<Scenario> scenarios, PairedRun run) => PrintTable(
        title,
        ["Scenario", "Cost", "Speed-up"],
        from scenario in scenarios
        from contestant in scenario.Contestants
        let speedUp = contestant == scenario.Contestants[0] ? "" : SpeedUp(run[contestant])
        select (string[])[$"{scenario.Name}, {contestant.Name}", Cost(run[contestant]), speedUp]);

    private static async Task PrintIdleAsync()
    {
        Shape bounded = new(Senders: 4, Receivers: 1, 1024), unbounded = bounded with { Capacity = Chan.Unbounded };
        Func<Channel<object>>[] channels =
            [bounded.BuiltIn<object>, bounded.DropIn<object>, unbounded.BuiltIn<object>, unbounded.DropIn<object>];
        (string Name, int Bursts, int Length)[] histories =
            [("unused", 0, 0), ("after 5,000 messages, one at a time", 5000, 1), ("after a backlog of 1,000", 1, 1000)];
        PrintTable(
            "Idle channels",
            ["Bytes of an empty channel", "Built-in, 1024", "Drop-in, 1024", "Built-in, unbounded", "Drop-in, unbounded"],
            from history in histories
            select channels.Select(create => Invariant($"{Idleness.BytesKept(create, history.Bursts, history.Length):N0}"))
                .Prepend(history.Name));

        var builtIn = await Idleness.CpuInASecondAsync([.. Scenario.Shapes.Select(shape => shape.BuiltIn<int>())]);
        var ours = await Idleness.CpuInASecondAsync([.. Scenario.Shapes.Select(shape => shape.DropIn<int>())]);
        Console.WriteLine(
            Invariant($"\nCPU in a second: built-in {builtIn.TotalMilliseconds:F1} ms, drop-ins {ours.TotalMilliseconds:F1} ms."));
    }

    private static void PrintTable(string title, string[] columns, IEnumerable<IEnumerable<string>> rows)
    {
        Console.WriteLine($"\n## {title}\n\n| {string.Join(" | ", columns)} |\n|---|{string.Concat(columns.Skip(1).Select(_ => "--:|"))}");
        foreach (var row in rows)
        {
            Console.WriteLine($"| {string.Join(" | ", row)} |");
        }
    }

    private static string SpeedUpAndTimes(Scenario scenario, PairedRun run)
    {
        var (builtIn, ours) = (run[scenario.Contestants[0]], run[scenario.Contestants[1]]);
        return Invariant($"{SpeedUp(ours)}, {builtIn.Cost.Nanoseconds:F0} → {ours.Cost.Nanoseconds:F0} ns");
    }

    private static string SpeedUp(Comparison result) =>
        Invariant($"**{result.SpeedUp():0.0}** ({result.SpeedUp(0.25):0.0} to {result.SpeedUp(0.75):0.0})");

    private static string Cost(Comparison result) =>
        Invariant($"{result.Cost.Nanoseconds:N0} / {result.Cost.CpuNanoseconds:N0} / {result.Cost.Bytes:N0}");
}
