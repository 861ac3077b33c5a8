using System.Reflection;
using System.Runtime.Loader;
using Topology.Cli.Loading;

namespace Topology.Cli;

/// <summary>
/// Runs the tool on the SDK's copy of the C# compiler, if that is the version that the tool ships. The SDK's copy is compiled to
/// native code for this machine and ours is not, so most of a short run would otherwise go into compiling the compiler.
/// </summary>
/// <param name="folder">The SDK's folder of the compiler.</param>
internal sealed class PrecompiledRoslyn(string folder) : AssemblyLoadContext(nameof(PrecompiledRoslyn))
{
    private const string Core = "Microsoft.CodeAnalysis";
    private const string CSharp = "Microsoft.CodeAnalysis.CSharp";

    public static PrecompiledRoslyn? Find() => FolderUnder(FrameworkReferences.DotnetRoot) is { } folder ? new(folder) : null;

    /// <summary>Null if no released SDK has our version. A preview can have its number without all its members.</summary>
    public static string? FolderUnder(string dotnetRoot)
    {
        try
        {
            var ours = VersionIn(AppContext.BaseDirectory);
            foreach (var sdk in Directory.GetDirectories(Path.Combine(dotnetRoot, "sdk")))
            {
                var folder = Path.Combine(sdk, "Roslyn", "bincore");
                if (!Path.GetFileName(sdk).Contains('-') && File.Exists(FileOf(CSharp, folder)) && VersionIn(folder) == ours)
                {
                    return folder;
                }
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            // Our own copy does the same, only slower.
        }

        return null;
    }

    public Task<int> RunAsync(string[] args) => LoadFromAssemblyPath(typeof(Program).Assembly.Location)
        .GetType(typeof(Program).FullName!)!
        .GetMethod(nameof(Program.RunAsync))!
        .CreateDelegate<Func<string[], Task<int>>>()(args);

    // Whatever uses the compiler must be loaded here too, or it would bring in the other copy.
    protected override Assembly? Load(AssemblyName assemblyName)
    {
        var name = assemblyName.Name!;
        var usesCompiler = name.StartsWith(Core, StringComparison.Ordinal) || name.StartsWith("Topology.", StringComparison.Ordinal);
        var file = FileOf(name, name is Core or CSharp ? folder : AppContext.BaseDirectory);
        return usesCompiler && File.Exists(file) ? LoadFromAssemblyPath(file) : null;
    }

    private static string FileOf(string assembly, string folder) => Path.Combine(folder, assembly + ".dll");

    private static Version? VersionIn(string folder) => AssemblyName.GetAssemblyName(FileOf(Core, folder)).Version;
}
