namespace Topology.Cli;

/// <summary>A path or a project that could not be analysed.</summary>
internal sealed record Failure(string Path, string Cause)
{
    public static string CauseOf(Exception e) =>
        e is InputException or IOException or UnauthorizedAccessException ? e.Message : $"internal error: {e}";
}
