using System.Diagnostics;

namespace Topology.CodeFixes.Tests.Support;

internal static class Child
{
    /// <summary>Runs a process to its end. One that outlasts the patience is killed, and fails the test with what it had printed.</summary>
    public static async Task<(int ExitCode, string Output, string Error)> RunAsync(ProcessStartInfo start, TimeSpan patience)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await Task.WhenAll(output, error, process.WaitForExitAsync()).WaitAsync(patience);
        }
        catch (TimeoutException)
        {
            // A grandchild that got away may still hold the pipe open.
            process.Kill(entireProcessTree: true);
            await Task.WhenAny(output, Task.Delay(TimeSpan.FromSeconds(5)));
            var printed = output.IsCompletedSuccessfully ? await output : "";
            throw new TimeoutException($"{start.FileName} {string.Join(' ', start.ArgumentList)} ran for over {patience}:\n{printed}");
        }

        return (process.ExitCode, await output, await error);
    }
}
