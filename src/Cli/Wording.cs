namespace Topology.Cli;

internal static class Wording
{
    /// <summary>How this copy is started. A local tool runs from NuGet's cache, and a global one from a store of its own.</summary>
    public static string Command { get; } =
        AppContext.BaseDirectory.Split(Path.DirectorySeparatorChar) is var folders
        && folders.Contains("topology.cli") && !folders.Contains(".store")
            ? "dotnet topology"
            : "topology";

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The first few items, and how many are left out.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 3) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    public static string Label<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}
