using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Topology.Analyzer.Benchmarks;

/// <summary>The files of one project, and how they are compiled.</summary>
internal abstract class Project(IReadOnlyList<MetadataReference> references, OutputKind kind, CSharpParseOptions parsing)
{
    private readonly List<(string Path, byte[] Content)> _files = [];

    public int Lines { get; private set; }

    public int Channels { get; protected init; }

    /// <summary>Parses afresh, so that nothing cached for a tree or a symbol carries over. It all runs on one thread.</summary>
    public CSharpCompilation Parse() => CSharpCompilation.Create(
        "Shop",
        _files.Select(file => CSharpSyntaxTree.ParseText(Decode(file.Content), parsing, file.Path)),
        references,
        new(kind, concurrentBuild: false, allowUnsafe: true, nullableContextOptions: NullableContextOptions.Enable));

    public override string ToString() => $"{Lines:N0} lines, {Channels} channels";

    protected static int CountLines(string text) => text.AsSpan().Count('\n');

    protected void Add(string path, string text)
    {
        _files.Add((path, Encoding.UTF8.GetBytes(text)));
        Lines += CountLines(text);
    }

    private static SourceText Decode(byte[] content) => SourceText.From(content, content.Length, Encoding.UTF8);
}
