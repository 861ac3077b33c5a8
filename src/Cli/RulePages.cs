using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Topology.Analyzer.Rules;
using Topology.Cli.Formats;

namespace Topology.Cli;

/// <summary>The rules, and their pages from the manual, which are built into the tool.</summary>
internal static partial class RulePages
{
    public static IEnumerable<DiagnosticDescriptor> Rules =>
        AllRules.List.Select(rule => rule.Descriptor).OrderBy(rule => rule.Id, StringComparer.Ordinal);

    /// <summary>The id of the rule that a user means by <c>topo102</c> or <c>102</c>, or null.</summary>
    public static string? IdOf(string typed) => Rules.Select(rule => rule.Id)
        .FirstOrDefault(id => id.Equals(typed, StringComparison.OrdinalIgnoreCase) || id == $"TOPO{typed.PadLeft(3, '0')}");

    /// <summary>A page, to be shown by itself: a link to another page would lead nowhere, so only its text is kept.</summary>
    /// <param name="id">Null for the page that lists the rules.</param>
    public static string Text(string? id) => LinkToPage().Replace(Resources.Text($"{id ?? "README"}.md"), "${text}");

    [GeneratedRegex(@"\[(?<text>[^\]]+)\]\([-./\w]+\.md[^)]*\)")]
    private static partial Regex LinkToPage();
}
