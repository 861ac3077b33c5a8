namespace Topology.CodeFixes.Tests;

/// <summary>How a swap names <c>Chan</c>. In each source, « and » enclose what the fix adds.</summary>
public sealed class TypeNameTests
{
    private const string Bcl = "System.Threading.Channels";
    private const string Creation = $"{Bcl}.Channel.CreateBounded<int>(1)";

    [Theory]
    [InlineData($"using {Bcl};\n«using Topology;\n»using Zoo;\nnamespace Zoo {{ CLASS }}")]
    [InlineData($"using {Bcl}; // Queues.\r\nusing Microsoft.Win32;\r\n«using Topology;\r\n»\r\nCLASS")]
    [InlineData($"// Licence.\n«using Topology;\n»using Queues = {Bcl};\nCLASS")]
    [InlineData($"global using {Bcl};\n«using Topology;\n»CLASS")]
    [InlineData($"namespace N\n{{\n\tusing {Bcl};\n«\tusing Topology;\n»\tCLASS\n}}")]
    [InlineData($"using {Bcl};« using Topology;» CLASS")]
    [InlineData("// Licence.\n\n«using Topology;\n\n»/// <summary>Mine.</summary>\nCLASS")]
    [InlineData("«using Topology;\n\n»CLASS")]
    [InlineData("namespace Topology.Extras;\nCLASS")]
    public Task A_missing_using_directive_is_added_among_the_others(string file) => CheckAsync(file, "Chan");

    [Theory]
    [InlineData("using Pipes = Topology.Chan;\nCLASS", "Pipes")]
    [InlineData("class Chan;\nCLASS", "Topology.Chan")]
    [InlineData("using Topology;\nclass Outer { static int Chan => 0; CLASS }", "Topology.Chan")]
    [InlineData("using Mine;\nnamespace Mine { class Chan<T>; }\nclass User { Chan<int>? _mine; }\nCLASS", "Topology.Chan")]
    [InlineData("using System;\n#if !OTHER\nusing System.Text;\n#endif\nCLASS", "Topology.Chan")]
    [InlineData("#define EARLY\nCLASS", "Topology.Chan")]
    [InlineData("namespace App { class Chan; class Topology; CLASS }", "global::Topology.Chan")]
    [InlineData("namespace App.Topology { using System; CLASS }", "global::Topology.Chan")]
    [InlineData("class Outer { static int Chan, Topology; CLASS }", "global::Topology.Chan")]
    public Task A_name_that_would_mean_something_else_is_not_used(string file, string expected) => CheckAsync(file, expected);

    [Fact]
    public async Task No_swap_is_offered_where_a_type_hides_the_namespace()
    {
        var source = "class Topology;\n" + Class(Creation);
        var solution = Solutions.Of(source);

        Assert.Equal("TOPO004", Assert.Single(await solution.AnalyzeAsync()).Id);
        Assert.Equal(source, await (await solution.FixAllAsync("TOPO004")).TextAsync());
    }

    private static async Task CheckAsync(string file, string chan)
    {
        var before = string.Concat(file.Split('«', '»').Where((_, i) => i % 2 == 0));
        var after = string.Concat(file.Split('«', '»'));
        var solution = await Solutions.Of(before.Replace("CLASS", Class(Creation))).FixAllAsync("TOPO004");

        Assert.Equal(after.Replace("CLASS", Class($"{chan}.OneShot.CreateBounded<int>(1)")), await solution.TextAsync());
        Assert.Empty(await solution.AnalyzeAsync());
    }

    private static string Class(string creation) => $"public class C {{ public void M() {{ Use({creation}); }} }}";
}
