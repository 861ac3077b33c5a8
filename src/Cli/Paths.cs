namespace Topology.Cli;

internal static class Paths
{
    public static string Full(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    /// <summary>A full path as a person wants to read it: relative where it lies under the current folder.</summary>
    public static string Display(string path) => Under(Environment.CurrentDirectory, path) ?? path;

    /// <summary>The path relative to a folder, or null where it lies outside.</summary>
    public static string? Under(string folder, string path)
    {
        if (path.Length == 0)
        {
            return null;
        }

        var relative = Path.GetRelativePath(folder, path);
        return Path.IsPathRooted(relative) || relative.Split(Path.DirectorySeparatorChar)[0] == ".." ? null : relative;
    }

    public static bool Contains(string folder, string path) => Under(folder, path) is not null;

    /// <summary>The folders that contain a path, innermost first.</summary>
    public static IEnumerable<string> Above(string path)
    {
        for (var folder = Path.GetDirectoryName(path); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    /// <summary>The innermost path that is or contains each of these, or null.</summary>
    public static string? Common(IReadOnlyList<string> paths) => paths is [var first, ..]
        ? Above(first).Prepend(first).FirstOrDefault(folder => paths.All(path => Contains(folder, path)))
        : null;

    public static bool HasExtension(string path, params ReadOnlySpan<string> extensions) =>
        extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase);
}
