using Topology.Cli.Findings;
using Topology.Cli.Formats.Html;

namespace Topology.Cli.Formats;

/// <summary>The values of <c>--format</c>.</summary>
internal static class ReportFormats
{
    private static readonly OrderedDictionary<string, Action<Report, TextWriter, bool>> s_writers = new()
    {
        ["table"] = TableFormat.Write,
        ["json"] = (report, writer, _) => JsonFormat.Write(report, writer),
        ["sarif"] = (report, writer, _) => SarifFormat.Write(report, writer),
        ["mermaid"] = (report, writer, _) => MermaidFormat.Write(report, writer),
        ["html"] = (report, writer, _) => HtmlFormat.Write(report, writer),
    };

    public static IEnumerable<string> Names => s_writers.Keys;

    /// <summary>The format that a file's extension names, so that no table ends up in <c>report.html</c> unasked.</summary>
    public static string DefaultFor(string? file) => Path.GetExtension(file)?.ToLowerInvariant() switch
    {
        ".json" => "json",
        ".sarif" => "sarif",
        ".mmd" or ".mermaid" => "mermaid",
        ".html" or ".htm" => "html",
        _ => "table",
    };

    /// <param name="styled">The writer is a terminal that takes colour.</param>
    public static void Write(string format, Report report, TextWriter writer, bool styled) => s_writers[format](report, writer, styled);
}
