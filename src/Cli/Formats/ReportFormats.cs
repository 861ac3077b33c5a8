using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>The values of <c>--format</c>.</summary>
internal static class ReportFormats
{
    private static readonly OrderedDictionary<string, Action<Report, TextWriter, bool>> s_writers = new()
    {
        ["table"] = TableFormat.Write,
        ["json"] = (report, writer, _) => JsonFormat.Write(report, writer),
    };

    public static IEnumerable<string> Names => s_writers.Keys;

    /// <param name="styled">The writer is a terminal that takes colour.</param>
    public static void Write(string format, Report report, TextWriter writer, bool styled) => s_writers[format](report, writer, styled);
}
