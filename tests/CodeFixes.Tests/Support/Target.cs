using Microsoft.CodeAnalysis.CSharp;
using Microsoft.Extensions.Hosting;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>How a test program is built.</summary>
internal sealed record Target(IReadOnlyList<MetadataReference> References, params string[] Symbols)
{
    /// <summary>
    /// A file of every test program: the SDK's implicit usings, and <c>Use</c>, which makes a channel one-shot-to-one
    /// by passing one message through it. A channel that carries none gets no advice.
    /// </summary>
    public const string Prelude = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        global using static Traffic;

        static class Traffic
        {
            public static int Use<T>(System.Threading.Channels.Channel<T> c) =>
                c.Writer.TryWrite(default!) && c.Reader.TryRead(out _) ? 1 : 0;
        }
        """;

    public static Target Net10 { get; } = Load("net10.0");

    public static Target Net8 { get; } = Load("net8.0");

    public static Target NetStandard { get; } = Load("netstandard2.0");

    /// <summary>.NET 10 and the libraries of the generic host.</summary>
    public static Target Hosted { get; } = new(
    [
        .. Net10.References,
        .. Read(Directory.GetFiles(Path.GetDirectoryName(typeof(Host).Assembly.Location)!, "Microsoft.Extensions.*.dll")),
    ]);

    public Target WithoutRuntime =>
        this with { References = [.. References.Where(reference => Path.GetFileName(reference.Display) != "Topology.Runtime.dll")] };

    public CSharpParseOptions ParseOptions => new(LanguageVersion.Latest, preprocessorSymbols: Symbols);

    /// <summary>A program if a source has top-level statements, and else a library.</summary>
    public static OutputKind KindOf(params IEnumerable<string> sources) =>
        sources.Any(source => SyntaxFactory.ParseCompilationUnit(source).Members.Any(SyntaxKind.GlobalStatement))
            ? OutputKind.ConsoleApplication
            : OutputKind.DynamicallyLinkedLibrary;

    private static Target Load(string framework) =>
        new(Read(File.ReadLines(Path.Combine(AppContext.BaseDirectory, framework + ".references"))));

    private static MetadataReference[] Read(IEnumerable<string> paths) => [.. paths.Select(path => MetadataReference.CreateFromFile(path))];
}
