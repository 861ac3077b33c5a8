using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.CodeAnalysis;

namespace Topology.Cli.Loading;

/// <summary>The assemblies that plain source is compiled against, from the .NET installation that runs the tool.</summary>
internal static class FrameworkReferences
{
    public const string Runtime = "Topology.Runtime";

    /// <summary>The runtime lives in <c>ROOT/shared/Microsoft.NETCore.App/VERSION</c>.</summary>
    public static string DotnetRoot { get; } = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", ".."));

    /// <summary>The SDK's reference assemblies of a framework, else its runtime assemblies, else none.</summary>
    public static IEnumerable<string> Find(string dotnetRoot, string framework)
    {
        var pack = Newest(Path.Combine(dotnetRoot, "packs", framework + ".Ref"));
        if (pack is not null && Path.Combine(pack, "ref") is var references && Directory.Exists(references))
        {
            return Directory.EnumerateFiles(references, "*.dll", SearchOption.AllDirectories);
        }

        return Newest(Path.Combine(dotnetRoot, "shared", framework)) is { } runtime
            ? Directory.EnumerateFiles(runtime, "*.dll").Where(IsManaged)
            : [];
    }

    public static IReadOnlyList<MetadataReference> Load(Terminal terminal)
    {
        string[] web = [.. Find(DotnetRoot, "Microsoft.AspNetCore.App")];
        if (web is [])
        {
            terminal.Note($"ASP.NET Core is not installed under {DotnetRoot}, so its names will be unresolved");
        }

        return
        [
            .. Find(DotnetRoot, "Microsoft.NETCore.App")
                .Concat(web)
                .DistinctBy(Path.GetFileName)
                .Select(path => MetadataReference.CreateFromFile(path)),
        ];
    }

    public static MetadataReference LoadRuntime() =>
        MetadataReference.CreateFromFile(Path.Combine(AppContext.BaseDirectory, $"{Runtime}.dll"));

    /// <summary>The analysis knows what the runtime's members do, so its source is never part of an application.</summary>
    public static bool IsRuntimeProject(string project) => Path.GetFileNameWithoutExtension(project) == Runtime;

    // Only the running major version will do: the two frameworks and the runtime must agree.
    private static string? Newest(string versions) => Directory.Exists(versions)
        ? Directory.EnumerateDirectories(versions, $"{Environment.Version.Major}.*")
            .MaxBy(folder => Version.TryParse(Path.GetFileName(folder).Split('-')[0], out var version) ? version : null)
        : null;

    private static bool IsManaged(string path)
    {
        try
        {
            AssemblyName.GetAssemblyName(path);
            return true;
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }
}
