using Topology.Analyzer.Model;

namespace Topology.Cli.Loading.ProjectXml;

/// <summary>Reads each project file once, and follows the references between them.</summary>
/// <param name="known">The projects of the solution or folder that is being analysed.</param>
internal sealed class ProjectFiles(IReadOnlyList<string> known, IReadOnlyDictionary<string, string> properties)
{
    private readonly Dictionary<string, ProjectFile> _files = [];

    public ProjectFile this[string path] => _files.GetOrAdd(path, _ => new ProjectFile(path, properties));

    /// <summary>The C# projects that exist and that a project references, however indirectly.</summary>
    public IEnumerable<string> Below(string path) => Existing(path).Reach(Existing);

    /// <summary>
    /// The projects that a project references. A path that starts with a property of the solution or the build machine leads
    /// nowhere here, so it is taken for the one known project with that file name.
    /// </summary>
    public IEnumerable<string> ReferencesOf(string path) => this[path].References.Select(reference =>
        !File.Exists(reference) && known.Where(other => HaveOneName(other, reference)).ToList() is [var only] ? only : reference);

    private static bool HaveOneName(string first, string second) =>
        Path.GetFileName(first).Equals(Path.GetFileName(second.Split(Properties.Undecided)[^1]), StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> Existing(string path) =>
        ReferencesOf(path).Where(reference => Paths.HasExtension(reference, ".csproj") && File.Exists(reference));
}
