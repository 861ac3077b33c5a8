namespace Topology.Cli;

internal static class Paths
{
    /// <summary>A full path as a person wants to read it: relative where it lies under the current folder.</summary>
    public static string Display(string path) => Under(Environment.CurrentDirectory, path) ?? path;

    /// <summary>The path relative to a folder, or null where it lies outside.</summary>
    public static string? Under(string folder, string path) =>
        path.Length > 0 && Path.GetRelativePath(folder, path) is var relative
            && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != ".."
            ? relative
            : null;

    /// <summary>The folders that contain a path, innermost first.</summary>
    public static IEnumerable<string> Above(string path)
    {
        for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    /// <summary>The innermost path that is or contains each of these, or null.</summary>
    public static string? Common(IReadOnlyList<string> paths) =>
        paths.Take(1).SelectMany(first => Above(first).Prepend(first)).FirstOrDefault(folder => paths.All(path => Under(folder, path) is not null));

    public static bool HasExtension(string path, params ReadOnlySpan<string> extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
