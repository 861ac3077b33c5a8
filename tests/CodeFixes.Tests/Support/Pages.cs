using System.Text.RegularExpressions;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>Reads the pages in docs/rules.</summary>
internal static partial class Pages
{
    public static string Page(string name) =>
        File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "rules", name + ".md")).ReplaceLineEndings("\n");

    /// <summary>The programs under a heading.</summary>
    public static List<string> Code(string id, string heading)
    {
        var section = Page(id).Split("\n## ").Single(text => text.StartsWith(heading + "\n", StringComparison.Ordinal));
        return [.. CodeBlock().Matches(section).Select(block => block.Groups[1].Value)];
    }

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CodeBlock();
}
