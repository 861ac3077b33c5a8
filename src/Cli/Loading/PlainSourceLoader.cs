using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Topology.Cli.Loading;

/// <summary>Compiles a file or a folder as a new net10.0 project would be, with no MSBuild and nothing run.</summary>
internal sealed class PlainSourceLoader(Terminal terminal) : IDisposable
{
    private static readonly string[] s_symbols =
    [
        "DEBUG", "TRACE", "NET", "NET10_0", "NETCOREAPP",
        .. "1_0 1_1 2_0 2_1 2_2 3_0 3_1".Split(' ').Select(version => $"NETCOREAPP{version}_OR_GREATER"),
        .. Enumerable.Range(5, 6).Select(version => $"NET{version}_0_OR_GREATER"),
    ];

    private static readonly CSharpParseOptions s_parseOptions =
        new CSharpParseOptions(LanguageVersion.Preview, DocumentationMode.None, preprocessorSymbols: s_symbols)
            .WithFeatures([new("FileBasedProgram", "true")]);

    private static readonly CSharpCompilationOptions s_options =
        new(OutputKind.ConsoleApplication, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Annotations);

    // Shared by every compilation, so that the frameworks' symbols are read once.
    private readonly Lazy<IReadOnlyList<MetadataReference>> _references = new(() => FrameworkReferences.Load(terminal));
    private readonly Lazy<AdhocWorkspace> _workspace = new(() => new AdhocWorkspace());

    public async Task<Unit> LoadAsync(Input input, CancellationToken cancellation)
    {
        var path = input.FullPath;
        var files = input.Kind == InputKind.File ? [path] : SourceFolder.Files(path);
        var sources = files.FindAll(file => Paths.HasExtension(file, ".cs"));
        var projects = files.FindAll(file => Paths.HasExtension(file, ".csproj"));
        if (sources.Count == 0)
        {
            throw new InputException("the folder holds no .cs file");
        }

        if (input.Kind == InputKind.SourceFolder)
        {
            terminal.Progress($"Analysing {Paths.Display(path)} ({Wording.Count(sources.Count, "file")})");
        }

        if (projects.Count > 1)
        {
            terminal.Note($"{Paths.Display(path)}: {projects.Count} projects are compiled as one; "
                + "name each project's folder to keep their boundaries");
        }

        var project = Assemble(path, sources, projects.Count > 0 ? projects : EnclosingProjects(path));
        var program = (await project.GetCompilationAsync(cancellation))!;
        var compilation = program.GetEntryPoint(cancellation) is null
            ? program.WithOptions(program.Options.WithOutputKind(OutputKind.DynamicallyLinkedLibrary))
            : program;
        return new Unit(path, Path.GetFileName(path), compilation, project.AnalyzerOptions, IsPlainSource: true);
    }

    public void Dispose()
    {
        if (_workspace.IsValueCreated)
        {
            _workspace.Value.Dispose();
        }
    }

    private Project Assemble(string path, List<string> sources, List<string> projects)
    {
        var id = ProjectId.CreateNewId();
        var texts = sources.ConvertAll(file => (File: file, Text: SourceEncoding.Read(file)));
        var legacy = texts.FindAll(source => SourceEncoding.Legacy.Equals(source.Text.Encoding))
            .ConvertAll(source => Path.GetFileName(source.File));
        if (legacy.Count > 0)
        {
            terminal.Note($"{Paths.Display(path)}: not Unicode, so read as Windows-1252: {Wording.Some(legacy)}");
        }

        texts.Add((Path.Combine(path, ImplicitUsings.FileName), SourceText.From(ImplicitUsings.Source(projects))));
        var configs = sources.SelectMany(Paths.Above).Distinct()
            .SelectMany(folder => new[] { Path.Combine(folder, ".editorconfig"), Path.Combine(folder, ".globalconfig") })
            .Where(File.Exists);

        var info = ProjectInfo.Create(id, VersionStamp.Default, "Source", "Source", LanguageNames.CSharp)
            .WithCompilationOptions(s_options)
            .WithParseOptions(s_parseOptions)
            .WithMetadataReferences(_references.Value)
            .WithDocuments(texts.Select(source => Document(source.File, source.Text)))
            .WithAnalyzerConfigDocuments(configs.Select(file => Document(file, SourceEncoding.Read(file))));
        return _workspace.Value.CurrentSolution.AddProject(info).GetProject(id)!;

        DocumentInfo Document(string file, SourceText text) => DocumentInfo.Create(
            DocumentId.CreateNewId(id),
            Path.GetFileName(file),
            loader: TextLoader.From(TextAndVersion.Create(text, VersionStamp.Default)),
            filePath: file);
    }

    private static List<string> EnclosingProjects(string path) =>
        Paths.Above(path)
            .Select(folder => Directory.EnumerateFiles(folder, "*.csproj", new EnumerationOptions()).ToList())
            .FirstOrDefault(projects => projects.Count > 0) ?? [];
}
