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
                if (thrown.Exception.GetType() == typeof(InvalidOperationException)) Console.WriteLine("{{BrokenPromise}}: " + thrown.Exception);
            };
        }
        """;

    /// <summary>What the program prints.</summary>
    public static async Task<string> RunAsync(this Solution solution)
    {
        var folder = Directory.CreateTempSubdirectory("topology-");
        try
        {
            var project = solution.Projects.Single();
            var program = Path.Combine(folder.FullName, project.AssemblyName + ".dll");
            var compilation = (await project.CompileAsync()).AddSyntaxTrees(CSharpSyntaxTree.ParseText(Watcher, (CSharpParseOptions?)project.ParseOptions));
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
        var start = new ProcessStartInfo("dotnet", ["exec", "--runtimeconfig", settings, program]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        try
        {
            var streams = await Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync()).WaitAsync(TimeSpan.FromMinutes(1));
            await process.WaitForExitAsync();

            // A case may end by throwing on purpose, but a program that could not start proves nothing.
            Assert.True(process.ExitCode == 0 || streams[1].Contains("at Program.", StringComparison.Ordinal), streams[1]);
            return streams[0];
        }
        finally
        {
            process.Kill();
        }
    }
}
