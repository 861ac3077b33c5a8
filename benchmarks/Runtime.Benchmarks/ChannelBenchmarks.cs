using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Reports;

namespace Topology.Runtime.Benchmarks;

/// <summary>Every contestant of every scenario, each in a process of its own. One operation is one message.</summary>
public class ChannelBenchmarks
{
    private const int Messages = 2048 * Scenario.Granule;

    private Contestant _contestant = null!;

    public static IEnumerable<string> Cases => Contestants().Keys;

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; } = "";

    internal static IConfig Config => DefaultConfig.Instance
        .AddDiagnoser(MemoryDiagnoser.Default)
        .AddColumn(new CpuColumn())
        .HideColumns(Column.Method)
        .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(60));

    [GlobalSetup]
    public void Find() => _contestant = Contestants()[Case];

    [Benchmark(OperationsPerInvoke = Messages)]
    public Task Message() => _contestant.RunAsync(Messages);

    /// <summary>BenchmarkDotNet does not measure processor time, so one more run does, now that the code is warm.</summary>
    [GlobalCleanup]
    public async Task ReportCpu() => Console.WriteLine(CpuColumn.Line(await Sample.TakeAsync(_contestant, 4 * Messages)));

    private static Dictionary<string, Contestant> Contestants() =>
        (from scenario in Scenario.All
         from contestant in scenario.Contestants
         select ($"{scenario.Name}, {contestant.Name}", contestant)).ToDictionary();
}
