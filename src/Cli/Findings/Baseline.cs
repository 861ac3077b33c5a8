using System.Text.Json;
using System.Text.RegularExpressions;
using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

/// <summary>
/// The diagnostics of an earlier SARIF report. Each excuses at most one of today's, and line numbers play no part. The closest
/// matches are made first, so that of two alike the new one is reported.
/// </summary>
internal sealed partial class Baseline
{
    /// <summary>The key of <see cref="DiagnosticFinding.Fingerprint"/> among a result's partial fingerprints.</summary>
    public const string FingerprintKey = "topology/v1";

    private static readonly Func<Entry, DiagnosticFinding, bool>[] s_matches =
    [
        (old, found) => old.Fingerprint == found.Fingerprint && old.IsIn(found.Place.File),

        // The file was moved or renamed.
        (old, found) => old.Fingerprint == found.Fingerprint,

        // The line was edited, or the report is of release 0.1, which wrote no fingerprints.
        (old, found) => old.IsIn(found.Place.File) && old.Channel == ChannelIn(found.Message),
    ];

    private readonly List<Entry> _entries;

    /// <exception cref="InputException">It is missing or malformed.</exception>
    public Baseline(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException("no such baseline; write one with 'topology analyze PATH --output FILE.sarif'");
        }

        try
        {
            using var log = JsonDocument.Parse(SourceEncoding.Read(path).ToString());
            _entries = At(log.RootElement, "version")?.ToString() == "2.1.0" && At(log.RootElement, "runs") is { } runs
                ? [.. runs.EnumerateArray().SelectMany(ResultsOf).Where(result => Text(result, "baselineState") != "absent").Select(Read)]
                : throw new JsonException("it needs the version 2.1.0 and a list of runs.");
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            throw new InputException($"the baseline is not a SARIF report: {e.Message}");
        }
    }

    public Report Apply(Report report)
    {
        var (unused, fresh) = (_entries.ToList(), report.Diagnostics.ToList());
        foreach (var matches in s_matches)
        {
            fresh = fresh.FindAll(found =>
                unused.Find(old => old.Id == found.Id && matches(old, found)) is not { } old || !unused.Remove(old));
        }

        return report with { Diagnostics = fresh, InBaseline = report.Diagnostics.Count - fresh.Count };
    }

    private static IEnumerable<JsonElement> ResultsOf(JsonElement run) =>
        At(run, "results")?.EnumerateArray() ?? throw new JsonException("a run has no list of results.");

    private static Entry Read(JsonElement result)
    {
        var place = At(result, "locations")?.EnumerateArray().FirstOrDefault();
        return new(
            Text(result, "ruleId"),
            Uri.UnescapeDataString(Text(place, "physicalLocation", "artifactLocation", "uri")),
            Text(result, "partialFingerprints", FingerprintKey),
            ChannelIn(Text(result, "message", "text")));
    }

    private static JsonElement? At(JsonElement? element, string name) =>
        element is { ValueKind: JsonValueKind.Object } parent && parent.TryGetProperty(name, out var child) ? child : null;

    private static string Text(JsonElement? element, params string[] path) => path.Aggregate(element, At)?.GetString() ?? "";

    private static string ChannelIn(string message) => ChannelName().Match(message).Value;

    [GeneratedRegex("'[^']*'")]
    private static partial Regex ChannelName();

    /// <param name="File">Relative to a root that may have been another folder, or a file URI.</param>
    private sealed record Entry(string Id, string File, string Fingerprint, string Channel)
    {
        public bool IsIn(string path) =>
            $"/{path.Replace('\\', '/')}".EndsWith($"/{File.Replace("file:///", "")}", StringComparison.Ordinal);
    }
}
