namespace Topology.Cli.Loading;

internal enum InputKind
{
    File,
    SourceFolder,
    Project,
    Solution,
}

/// <summary>What one PATH of the command line stands for.</summary>
internal sealed record Input(InputKind Kind, string FullPath)
{
    public static Input Resolve(string path, bool sources)
    {
        if (!Path.Exists(path))
        {
            throw new InputException("no such file or folder");
        }

        path = Paths.Full(path);
        if (Directory.Exists(path))
        {
            return sources ? new(InputKind.SourceFolder, path) : TheOneIn(path);
        }

        var input = OfFile(path) ?? throw new InputException("not a solution (.sln, .slnx), a C# project (.csproj) or C# source (.cs)");

        // --sources promises that no build logic runs, which loading this would break.
        return sources && input.Kind != InputKind.File
            ? throw new InputException("--sources takes a folder or a .cs file; name the folder that holds this file")
            : input;
    }

    private static Input? OfFile(string path) =>
        Paths.HasExtension(path, ".cs") ? new(InputKind.File, path)
        : Paths.HasExtension(path, ".csproj") ? new(InputKind.Project, path)
        : Paths.HasExtension(path, ".sln", ".slnx") ? new(InputKind.Solution, path)
        : null;

    private static Input TheOneIn(string folder)
    {
        var inputs = Directory.EnumerateFiles(folder)
            .Order(StringComparer.Ordinal)
            .Select(OfFile)
            .OfType<Input>()
            .ToLookup(input => input.Kind);
        Input[] candidates = [.. inputs[inputs.Contains(InputKind.Solution) ? InputKind.Solution : InputKind.Project]];
        var names = candidates.Select(input => Path.GetFileName(input.FullPath));
        return candidates switch
        {
            [var only] => only,
            [] => throw new InputException(
                "the folder holds no solution or C# project; name one, or add --sources to take its .cs files as plain source"),
            _ => throw new InputException($"the folder holds {Wording.Some([.. names])}; name one"),
        };
    }
}
