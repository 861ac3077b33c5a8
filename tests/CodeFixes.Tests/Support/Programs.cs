using System.Diagnostics;
using Microsoft.CodeAnalysis.CSharp;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>Runs a test program in a process of its own, with the tests' settings: <c>Topology.CheckPromises</c> is on.</summary>
internal static class Programs
{
    public const string BrokenPromise = "A PROMISE WAS BROKEN";

    // A task that nobody awaits would swallow the exception, so it is reported as it is thrown.
    private const string Watcher = $$"""
        static class PromiseWatcher
        {
            [System.Runtime.CompilerServices.ModuleInitializer]
            internal static void Watch() => AppDomain.CurrentDomain.FirstChanceException += (_, thrown) =>
            {
                if (thrown.Exception.GetType() == typeof(InvalidOperationException))
                    Console.WriteLine("{{BrokenPromise}}: " + thrown.Exception);
            };
        }
        """;

    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(2);

    /// <summary>What the program prints.</summary>
    public static async Task<string> RunAsync(this Solution solution)
    {
        var folder = Directory.CreateTempSubdirectory("topology-");
        try
        {
            var project = solution.Projects.Single();
            var program = Path.Combine(folder.FullName, project.AssemblyName + ".dll");
            var watcher = CSharpSyntaxTree.ParseText(Watcher, (CSharpParseOptions?)project.ParseOptions);
            var compilation = (await project.CompileAsync()).AddSyntaxTrees(watcher);
            Assert.True(compilation.Emit(program).Success);
            File.Copy(typeof(Chan).Assembly.Location, Path.Combine(folder.FullName, "Topology.Runtime.dll"));
            return await RunAsync(program);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static async Task<string> RunAsync(string program)
    {
        var settings = Path.ChangeExtension(typeof(Programs).Assembly.Location, ".runtimeconfig.json");
        var start = new ProcessStartInfo("dotnet", ["exec", "--runtimeconfig", settings, program])
        {
            // The cases block several pool threads at once, and on a busy machine the pool adds one only every few seconds.
            Environment = { ["DOTNET_ThreadPool_ForceMinWorkerThreads"] = "8" },
        };
        var (exitCode, output, error) = await Child.RunAsync(start, s_patience);

        // A case may end by throwing on purpose, but a program that could not start proves nothing.
        Assert.True(exitCode == 0 || error.Contains("at Program.", StringComparison.Ordinal), error);
        return output;
    }
}
