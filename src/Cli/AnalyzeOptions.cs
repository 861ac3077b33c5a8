namespace Topology.Cli;

/// <param name="Output">The file for the report, or null for standard output.</param>
internal sealed record AnalyzeOptions(InputOptions Input, string Format, string? Output, bool WarningsAsErrors);
