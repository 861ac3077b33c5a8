using Microsoft.CodeAnalysis.CSharp;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>How a test program is built.</summary>
internal sealed record Target(IReadOnlyList<MetadataReference> References, params string[] Symbols)
{
    public const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    public static Target Net10 { get; } = Load("net10.0");

    public static Target Net8 { get; } = Load("net8.0");

    /// <summary>.NET 10 and the libraries of the generic host.</summary>
    public static Target Hosted { get; } = new(
    [
        .. Net10.References,
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(Microsoft.Extensions.Hosting.Host).Assembly.Location)!, "Microsoft.Extensions.*.dll")
            .Select(path => MetadataReference.CreateFromFile(path)),
    ]);

    public Target WithoutRuntime => this with { References = [.. References.Where(reference => Path.GetFileName(reference.Display) != "Topology.Runtime.dll")] };

    public CSharpParseOptions ParseOptions => new(LanguageVersion.Latest, preprocessorSymbols: Symbols);

    /// <summary>A program if a source has top-level statements, and else a library.</summary>
    public static OutputKind KindOf(params IEnumerable<string> sources) =>
        sources.Any(source => SyntaxFactory.ParseCompilationUnit(source).Members.Any(SyntaxKind.GlobalStatement))
            ? OutputKind.ConsoleApplication
            : OutputKind.DynamicallyLinkedLibrary;

    private static Target Load(string framework) =>
        new([.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, framework + ".references")).Select(path => MetadataReference.CreateFromFile(path))]);
}
