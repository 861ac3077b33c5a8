namespace Topology.CodeFixes.Tests;

/// <summary>The analysis's labelled programs, fixed and then run with every promise checked.</summary>
public sealed class CaseTests
{
    private static readonly string s_folder = Path.Combine(AppContext.BaseDirectory, "Cases");

    /// <summary>
    /// Not the libraries, the programs that need a web server, or those that show a fault, some of which hang on purpose.
    /// </summary>
    public static TheoryData<string> Runnable =>
    [
        .. from folder in (string[])["events", "faults", "objects", "paths", "tasks"]
           from path in Directory.GetFiles(Path.Combine(s_folder, folder), "*.cs")
           let source = File.ReadAllText(path)
           where Target.KindOf(source) == OutputKind.ConsoleApplication
           where !source.Split('\n')[0].Contains("TOPO1", StringComparison.Ordinal)
           select Path.GetRelativePath(s_folder, path),
    ];

    [Theory]
    [MemberData(nameof(Runnable))]
    public async Task A_fixed_program_breaks_no_promise(string name)
    {
        var solution = Solutions.Of(await File.ReadAllTextAsync(Path.Combine(s_folder, name)), Target.Hosted);
        foreach (var id in new[] { "TOPO002", "TOPO003", "TOPO001", "TOPO004" })
        {
            solution = await solution.FixAllAsync(id);
        }

        Assert.DoesNotContain(await solution.AnalyzeAsync(), diagnostic => diagnostic.Id is "TOPO001" or "TOPO002" or "TOPO003");
        Assert.DoesNotContain(Programs.BrokenPromise, await solution.RunAsync(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("var c = Topology.Chan.CreateOneShot<int>(2); c.Send(1); await Task.WhenAny(Task.Run(() => c.Send(2)));")]
    [InlineData("var c = Topology.Chan.CreateFanIn<int>().AsChannel(); _ = c.Reader.ReadAsync();"
        + "await Task.WhenAny(Task.Run(() => c.Reader.TryRead(out _)));")]
    public async Task A_broken_promise_is_seen_even_in_a_task_that_nobody_awaits(string source) =>
        Assert.Contains(Programs.BrokenPromise, await Solutions.Of(source).RunAsync(), StringComparison.Ordinal);
}
