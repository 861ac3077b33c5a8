namespace Topology.Cli;

/// <param name="Output">The file for the report, or null for standard output.</param>
/// <param name="Baseline">The SARIF file whose diagnostics are not reported again.</param>
internal sealed record AnalyzeOptions(InputOptions Input, string Format, string? Output, string? Baseline, bool WarningsAsErrors);
