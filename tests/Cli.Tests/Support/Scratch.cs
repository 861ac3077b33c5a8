namespace Topology.Cli.Tests.Support;

/// <summary>A folder outside the checkout, so that none of the repository's settings reach it.</summary>
internal sealed class Scratch : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("topology-").FullName;

    public string this[string path] => Path.GetFullPath(path, Root);

    public string Write(string path, string text) => Write(path, System.Text.Encoding.UTF8.GetBytes(text));

    public string Write(string path, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[path])!);
        File.WriteAllBytes(this[path], bytes);
        return this[path];
    }

    /// <summary>Writes a .slnx whose projects each have a folder of their own name beside it.</summary>
    public void WriteSolution(string path, params IEnumerable<string> projects) =>
        Write(path, $"<Solution>{string.Concat(projects.Select(name => $"<Project Path='{name}/{name}.csproj' />"))}</Solution>");

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
