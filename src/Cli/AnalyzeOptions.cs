namespace Topology.Cli;

/// <param name="Output">The file for the report, or null for standard output.</param>
/// <param name="Properties">MSBuild properties for restoring and loading.</param>
internal sealed record AnalyzeOptions(
    IReadOnlyList<string> Paths,
    string Format,
    string? Output,
    bool Sources,
    bool Restore,
    bool WarningsAsErrors,
    IReadOnlyDictionary<string, string> Properties);
