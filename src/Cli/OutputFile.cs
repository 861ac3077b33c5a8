namespace Topology.Cli;

/// <summary>The file of <c>--output</c>: checked before the long work starts, and untouched until the report is whole.</summary>
internal sealed class OutputFile
{
    private readonly string _path;

    public OutputFile(string path)
    {
        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException("--output needs the name of a file");
        }

        if (Paths.HasExtension(path, ".cs", ".csproj", ".sln", ".slnx"))
        {
            throw new InputException("--output will not write over source, a project or a solution");
        }

        _path = Path.GetFullPath(path);
    }

    public void Write(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
        File.WriteAllText(_path, text.ToString());
    }
}
