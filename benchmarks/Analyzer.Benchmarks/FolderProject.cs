using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Topology.Analyzer.Benchmarks;

/// <summary>The C# files below a folder, as a .NET 10 library. It refers to the SDK's assemblies and to the folder's DLLs.</summary>
internal sealed class FolderProject : Project
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;";

    private static readonly string[] s_symbols =
    [
        "NET", "NET10_0", "NETCOREAPP", "NETCOREAPP2_1_OR_GREATER", "NETCOREAPP3_0_OR_GREATER", "NETCOREAPP3_1_OR_GREATER",
        .. Enumerable.Range(5, 6).Select(version => $"NET{version}_0_OR_GREATER"),
    ];

    private static readonly MetadataReference[] s_references =
    [
        .. from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
           where !path.StartsWith(AppContext.BaseDirectory, StringComparison.Ordinal)
           select MetadataReference.CreateFromFile(path),
    ];

    public FolderProject(DirectoryInfo folder)
        : base(
            [.. s_references, .. folder.EnumerateFiles("*.dll").Select(file => MetadataReference.CreateFromFile(file.FullName))],
            OutputKind.DynamicallyLinkedLibrary,
            new(LanguageVersion.Latest, preprocessorSymbols: s_symbols))
    {
        Name = folder.Name;
        Add("Usings.cs", Usings);
        foreach (var file in folder.EnumerateFiles("*.cs", SearchOption.AllDirectories)
            .OrderBy(file => file.FullName, StringComparer.Ordinal))
        {
            Add(file.FullName, File.ReadAllText(file.FullName));
        }

        Channels = new TopologyAnalysis(Parse()).Analyze(CancellationToken.None).Count;
    }

    public string Name { get; }
}
