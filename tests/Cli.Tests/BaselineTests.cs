using System.Text;

namespace Topology.Cli.Tests;

public sealed class BaselineTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Fact]
    public async Task Only_what_is_new_is_reported_though_lines_and_files_move()
    {
        await WriteBaselineAsync("old/A.cs", Class(Method("First"), Method("Edited")));
        _scratch.Write("old/A.cs", Class("\n\n", Method("Copy"), Method("First"), Method("Edited").Replace("(1)", "(2)")));
        _scratch.Write("new/B.cs", Class("\n", Method("Edited"), Method("First")));

        var (edited, moved) = (await CompareAsync("old"), await CompareAsync("new"));

        Assert.Equal((1, 1, 3), (edited.ExitCode, edited.Rows("diagnostics").Count(), edited.Names.Count()));
        Assert.Equal((0, 0), (moved.ExitCode, moved.Rows("diagnostics").Count()));
    }

    [Fact]
    public async Task Of_two_alike_the_new_one_is_reported()
    {
        await WriteBaselineAsync("src/A.cs", Class(Method("First")));
        _scratch.Write("src/A.cs", Class(Method("Copy"), Method("First")));

        Assert.Equal(["2"], (await CompareAsync("src")).Rows("diagnostics", "line"));
    }

    [Fact]
    public async Task A_report_of_the_first_release_serves_even_as_a_shell_saves_it()
    {
        await WriteBaselineAsync("src/A.cs", Class(Method("First")));
        var text = File.ReadAllText(_scratch["base.sarif"]);
        File.WriteAllText(_scratch["base.sarif"], text.Replace("partialFingerprints", "unrelated"), Encoding.Unicode);
        _scratch.Write("src/A.cs", Class("\n", Method("First")));

        Assert.Empty((await CompareAsync("src")).Rows("diagnostics"));
    }

    [Theory]
    [InlineData(null, "no such baseline")]
    [InlineData("", "not a SARIF report")]
    [InlineData("{ \"version\": 1, \"channels\": [] }", "needs the version 2.1.0")]
    [InlineData("{ \"version\": \"2.1.0\", \"runs\": [{}] }", "no list of results")]
    [InlineData("{ \"version\": \"2.1.0\", \"runs\": [{ \"results\": [{ \"ruleId\": 3 }] }] }", "not a SARIF report")]
    public async Task A_missing_or_malformed_baseline_exits_with_2_and_the_cause(string? text, string cause)
    {
        _scratch.Write("src/A.cs", Class(Method("First")));
        _scratch.Write(text is null ? "other" : "base.sarif", text ?? "");

        var run = await CompareAsync("src");

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Matches($"base.sarif: .*{cause}", run.Error);
    }

    [Fact]
    public async Task The_baseline_is_not_written_over_by_what_is_new()
    {
        await WriteBaselineAsync("src/A.cs", Class(Method("First")));

        var run = await CompareAsync("src", "--output", _scratch["base.sarif"]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("\"ruleId\"", File.ReadAllText(_scratch["base.sarif"]));
    }

    public void Dispose() => _scratch.Dispose();

    private static string Class(params string[] members) => $"public class C {{\n{string.Join('\n', members)}\n}}";

    private static string Method(string name) =>
        $"public void {name}() {{ var c = Topology.Chan.Create<int>(1); c.Send(0); c.Receive(); }}";

    private Task<Run> WriteBaselineAsync(string file, string source) =>
        Run.CommandAsync("analyze", _scratch.Write(file, source), "--output", _scratch["base.sarif"]);

    private Task<Run> CompareAsync(string folder, params string[] options) =>
        Run.JsonAsync([_scratch[folder], "--sources", "--warnings-as-errors", "--baseline", _scratch["base.sarif"], .. options]);
}
