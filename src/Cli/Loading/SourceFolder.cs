using System.IO.Enumeration;

namespace Topology.Cli.Loading;

internal static class SourceFolder
{
    // An unreadable folder is an error: its files may hold the second sender.
    private static readonly EnumerationOptions s_everything = new()
    {
        RecurseSubdirectories = true,
        IgnoreInaccessible = false,
        AttributesToSkip = 0,
    };

    /// <summary>
    /// The files that the SDK would see in a folder: not those under <c>bin</c>, <c>obj</c> or a folder whose
    /// name starts with a dot. Links to folders are followed once, so a cycle ends.
    /// </summary>
    public static List<string> Files(string root)
    {
        var files = new List<string>();
        var walked = new List<string>();
        var links = new Queue<string>([root]);
        while (links.TryDequeue(out var folder))
        {
            var target = Directory.ResolveLinkTarget(folder, returnFinalTarget: true)?.FullName ?? folder;
            if (!walked.Exists(done => Paths.Contains(done, target) || Paths.Contains(target, done)))
            {
                walked.Add(target);
                files.AddRange(Walk(folder, links));
            }
        }

        files.Sort(StringComparer.Ordinal);
        return files;
    }

    private static FileSystemEnumerable<string> Walk(string folder, Queue<string> links) =>
        new(folder, (ref entry) => entry.ToFullPath(), s_everything)
        {
            // "._X.cs" is what macOS leaves in archives, and ".#X.cs" an editor's lock.
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory && entry.FileName is not ['.', '_' or '#', ..],
            ShouldRecursePredicate = (ref entry) =>
            {
                if (entry.FileName is ['.', ..] or "bin" or "obj" or "node_modules")
                {
                    return false;
                }

                var isLink = entry.ToFileSystemInfo().LinkTarget is not null;
                if (isLink)
                {
                    links.Enqueue(entry.ToFullPath());
                }

                return !isLink;
            },
        };
}
