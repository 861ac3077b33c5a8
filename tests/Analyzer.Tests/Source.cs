using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Tests;

/// <summary>Compiles test programs as the command line compiles a single file, and reads their labels.</summary>
internal static partial class Source
{
    private static readonly CSharpParseOptions s_parsing = new(LanguageVersion.Preview);

    private static readonly SyntaxTree s_usings = CSharpSyntaxTree.ParseText(
        "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;"
        + "global using System.Threading; global using System.Threading.Tasks;",
        s_parsing);

    private static readonly MetadataReference[] s_references =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => Path.GetFileName(path).Split('.') is ["System" or "netstandard", ..] or ["Microsoft", "Extensions" or "AspNetCore" or "CSharp", ..] or ["Topology", "Runtime", _])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    public static IEnumerable<string> Names => typeof(Source).Assembly.GetManifestResourceNames().Order(StringComparer.Ordinal);

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Source).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    public static CSharpCompilation Compile(params string[] files)
    {
        var trees = files.Select((text, index) => CSharpSyntaxTree.ParseText(text, s_parsing, $"/src/file{index}.cs")).ToList();
        var isProgram = trees.Any(tree => tree.GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement)) || files.Any(text => text.Contains(" Main(", StringComparison.Ordinal));
        return CSharpCompilation.Create(
            "Program", [.. trees, s_usings], s_references, new(isProgram ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary));
    }

    public static IReadOnlyList<ChannelReport> Analyze(params string[] files) => new TopologyAnalysis(Compile(files)).Analyze(CancellationToken.None);

    public static string Verdicts(this ChannelReport channel) => $"{channel.Senders.Verdict.Label()} {channel.Receivers.Verdict.Label()}";

    public static int Line(this Location location) => location.GetLineSpan().StartLinePosition.Line + 1;

    /// <summary>The labels of the form <c>// expect: senders=once|single receivers=many</c>.</summary>
    public static List<Label> Labels(string text) =>
    [
        .. text.Split('\n').Select((line, index) => (Match: Expectation().Match(line), Line: index + 1)).Where(found => found.Match.Success)
            .Select(found => new Label(found.Line, Parse(found.Match.Groups[1].Value), Parse(found.Match.Groups[2].Value))),
    ];

    private static Verdict[] Parse(string verdicts) => [.. verdicts.Split('|').Select(verdict => Enum.Parse<Verdict>(verdict, ignoreCase: true))];

    [GeneratedRegex(@"// expect: senders=(\S+) receivers=(\S+)")]
    private static partial Regex Expectation();
}

internal sealed record Label(int Line, Verdict[] Senders, Verdict[] Receivers)
{
    public bool IsMetBy(ChannelReport channel) => Senders.Contains(channel.Senders.Verdict) && Receivers.Contains(channel.Receivers.Verdict);

    /// <summary>Whether the report claims no more than the label.</summary>
    public bool Allows(ChannelReport channel) => Allows(Senders, channel.Senders.Verdict) && Allows(Receivers, channel.Receivers.Verdict);

    private static bool Allows(Verdict[] accepted, Verdict verdict) => !verdict.IsProved() || verdict >= accepted.Min();
}
