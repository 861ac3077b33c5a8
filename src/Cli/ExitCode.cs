namespace Topology.Cli;

internal enum ExitCode
{
    Analysed = 0,
    FoundErrors = 1,
    CouldNotAnalyse = 2,

    /// <summary>What shells report for a process that Ctrl+C ended.</summary>
    Interrupted = 130,
}
