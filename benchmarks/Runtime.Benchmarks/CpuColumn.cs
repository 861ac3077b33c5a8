using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace Topology.Runtime.Benchmarks;

/// <summary>Processor time for each message, which a benchmark's process reports in a line of its output.</summary>
internal sealed class CpuColumn : IColumn
{
    private const string Prefix = "// CPU for each message: ";

    public string Id => nameof(CpuColumn);

    public string ColumnName => "CPU";

    public string Legend => "Processor time of all threads for each message, in one further run";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public static string Line(Sample sample) => FormattableString.Invariant($"{Prefix}{sample.CpuNanoseconds:F1} ns");

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        summary[benchmarkCase]?.ExecuteResults.SelectMany(result => result.StandardOutput)
            .LastOrDefault(line => line.StartsWith(Prefix, StringComparison.Ordinal))?[Prefix.Length..] ?? "NA";

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;
}
