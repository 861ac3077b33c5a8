namespace Topology.Cli;

internal static class Wording
{
    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>The first few items, and how many are left out.</summary>
    public static string Some(IReadOnlyCollection<string> items, int most = 3) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");

    public static string Label<T>(T value)
        where T : struct, Enum => value.ToString().ToLowerInvariant();
}
