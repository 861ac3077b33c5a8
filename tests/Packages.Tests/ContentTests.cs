using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Topology.Packages.Tests;

[Collection(nameof(Feed))]
public sealed class ContentTests(Feed feed)
{
    [Fact]
    public void The_solution_packs_into_three_packages() => Assert.Equal(
        ["Topology.Analyzer", "Topology.Cli", "Topology.Runtime"],
        Directory.GetFiles(feed.Folder["feed"], "Topology.*.nupkg")
            .Select(file => Path.GetFileName(file).Replace($".{Feed.Version}.nupkg", ""))
            .Order());

    [Theory]
    [InlineData("Topology.Analyzer", "nupkg")]
    [InlineData("Topology.Cli", "nupkg")]
    [InlineData("Topology.Runtime", "snupkg")]
    public void A_package_has_a_readme_symbols_for_our_assemblies_and_a_notice_for_the_others(string package, string symbols)
    {
        var files = Files(package);
        var isOurs = files.Where(file => Path.GetExtension(file) is ".dll" or ".exe")
            .ToLookup(file => Path.GetFileName(file).StartsWith("Topology.", StringComparison.Ordinal));
        var notices = File.ReadAllText(Path.Combine(Feed.Checkout, "THIRD-PARTY-NOTICES.md"));
        var noticed = Regex.Matches(notices, @"`([\w.]+)`").Select(name => name.Groups[1].Value + ".");

        Assert.Superset(new HashSet<string> { "README.md", "THIRD-PARTY-NOTICES.md" }, files);
        Assert.NotEmpty(isOurs[true]);
        Assert.Superset(isOurs[true].Select(file => Path.ChangeExtension(file, ".pdb")).ToHashSet(), Files(package, symbols));
        foreach (var file in isOurs[false])
        {
            Assert.Contains(noticed, name => Path.GetFileName(file).StartsWith(name, StringComparison.Ordinal));
        }
    }

    [Fact]
    public void The_runtime_has_documentation_for_every_framework() => Assert.Superset(
        ((string[])["netstandard2.0", "net8.0", "net10.0"]).Select(framework => $"lib/{framework}/Topology.Runtime.xml").ToHashSet(),
        Files("Topology.Runtime"));

    [Fact]
    public void The_analyzer_holds_the_pages_of_its_rules()
    {
        var pages = Directory.GetFiles(Path.Combine(Feed.Checkout, "docs", "rules"));

        Assert.Superset(pages.Select(page => $"docs/rules/{Path.GetFileName(page)}").ToHashSet(), Files("Topology.Analyzer"));
    }

    private HashSet<string> Files(string package, string extension = "nupkg")
    {
        using var archive = ZipFile.OpenRead(feed.Folder[$"feed/{package}.{Feed.Version}.{extension}"]);
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }
}
