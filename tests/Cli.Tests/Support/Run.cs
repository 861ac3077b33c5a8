using System.Text.Json.Nodes;

namespace Topology.Cli.Tests.Support;

/// <summary>What one call of the command line printed and returned.</summary>
internal sealed record Run(int ExitCode, string Output, string Error)
{
    public JsonNode Json =>
        Output.Length > 0 ? JsonNode.Parse(Output)! : throw new InvalidOperationException($"No report was written: {Error}");

    public IEnumerable<string> Names => Rows("channels", "name");

    public static async Task<Run> CommandAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(5));
        var exitCode = await CommandLine.RunAsync(args, new Terminal(output, error), patience.Token);
        return new(exitCode, output.ToString(), error.ToString());
    }

    public static Task<Run> JsonAsync(params string[] args) => CommandAsync(["analyze", .. args, "--format", "json"]);

    /// <summary>Some fields of each item of a list in the JSON report, with a space between them.</summary>
    public IEnumerable<string> Rows(string list, params string[] fields) =>
        Json[list]!.AsArray().Select(item => string.Join(' ', fields.Select(field => item![field])));
}
