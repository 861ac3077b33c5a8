using Topology.Analyzer;
using static Topology.CodeFixes.Tests.Support.Pages;

namespace Topology.CodeFixes.Tests;

/// <summary>The pages in docs/rules say what the analyzer and the fixes do.</summary>
public sealed class PageTests
{
    public static TheoryData<string> Ids => [.. new TopologyAnalyzer().SupportedDiagnostics.Select(rule => rule.Id)];

    /// <summary>The example of TOPO005 is a configuration file, which the command line's tests try.</summary>
    public static TheoryData<string> IdsOfCode => [.. ((IEnumerable<string>)Ids).Where(id => id != "TOPO005")];

    public static TheoryData<string> FixableIds => [.. Solutions.Fixes.SelectMany(fix => fix.FixableDiagnosticIds)];

    [Theory]
    [MemberData(nameof(Ids))]
    public void The_index_and_any_help_link_lead_to_the_page(string id)
    {
        var rule = new TopologyAnalyzer().SupportedDiagnostics.Single(descriptor => descriptor.Id == id);

        Assert.Matches($"^(https?://.*/docs/rules/{id}.md)?$", rule.HelpLinkUri);
        Assert.StartsWith($"# {id}: {rule.Title}\n", Page(id), StringComparison.Ordinal);
        Assert.Contains("\n## Limits\n", Page(id), StringComparison.Ordinal);
        Assert.Contains($"| [{id}]({id}.md) | {rule.DefaultSeverity} | {rule.Title} |", Page("README"), StringComparison.OrdinalIgnoreCase);
    }

    [Theory]
    [MemberData(nameof(IdsOfCode))]
    public async Task The_example_gets_the_diagnostic_and_no_remedy_does(string id)
    {
        Assert.Contains(await Solutions.Of(Code(id, "Example").Single()).AnalyzeAsync(), diagnostic => diagnostic.Id == id);
        Assert.NotEmpty(Code(id, "Remedy"));
        foreach (var remedy in Code(id, "Remedy"))
        {
            var diagnostics = await Solutions.Of(remedy).AnalyzeAsync();
            Assert.DoesNotContain(diagnostics, diagnostic => diagnostic.Id == id || diagnostic.Severity == DiagnosticSeverity.Warning);
        }
    }

    [Theory]
    [MemberData(nameof(FixableIds))]
    public async Task The_first_remedy_is_what_the_fix_writes(string id) =>
        Assert.Equal(Code(id, "Remedy")[0], await (await Solutions.Of(Code(id, "Example").Single()).FixAllAsync(id)).TextAsync());
}
