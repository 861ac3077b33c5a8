using System.Diagnostics;

namespace Topology.Cli.Loading;

/// <summary>Runs the SDK's commands on a project or a solution.</summary>
internal static class Dotnet
{
    private const int MostErrorsShown = 5;

    /// <returns>Null on success, else the errors, one on each line.</returns>
    public static async Task<string?> RunAsync(
        string verb, string file, IReadOnlyDictionary<string, string> properties, CancellationToken cancellation)
    {
        var host = Path.Combine(FrameworkReferences.DotnetRoot, OperatingSystem.IsWindows() ? "dotnet.exe" : "dotnet");
        using var process = Process.Start(new ProcessStartInfo(File.Exists(host) ? host : "dotnet", Arguments(verb, file, properties))
        {
            // The folder decides which global.json applies.
            WorkingDirectory = Path.GetDirectoryName(file),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;

        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var streams = await Task.WhenAll(
            process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
        await process.WaitForExitAsync(cancellation);

        // Ctrl+C reaches the child too, which is no failure of the project.
        cancellation.ThrowIfCancellationRequested();
        return process.ExitCode == 0 ? null : Errors(string.Join('\n', streams), file);
    }

    private static List<string> Arguments(string verb, string file, IReadOnlyDictionary<string, string> properties)
    {
        // A build server would outlive us and hold the pipes open.
        List<string> arguments = [verb, file, "--disable-build-servers", "--verbosity:quiet", "--tl:off"];
        if (verb == "build")
        {
            arguments.Add("--no-restore");
        }

        // MSBuild would split a value at each of these.
        arguments.AddRange(properties.Select(property => $"-p:{property.Key}={property.Value.Replace(";", "%3B").Replace(",", "%2C")}"));
        return arguments;
    }

    private static string Errors(string output, string file)
    {
        var lines = output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(line => line.Replace($"{file} : ", "").Replace($" [{file}]", ""))
            .Distinct()
            .ToList();

        // This fails every project alike, so it ends the whole path.
        if (lines.Find(line => line.StartsWith("Requested SDK version", StringComparison.Ordinal)) is { } requested)
        {
            throw new InputException($"global.json asks for a .NET SDK that is not installed (--sources needs none). {requested}");
        }

        var errors = lines.FindAll(line => line.Contains("error ", StringComparison.Ordinal));
        return string.Join('\n', errors.Count > 0 ? errors.Take(MostErrorsShown) : lines);
    }
}
