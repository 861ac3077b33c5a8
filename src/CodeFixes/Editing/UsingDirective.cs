using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.CodeFixes.Editing;

/// <summary>Adds a using directive where the file's author would: among the others, in their order.</summary>
internal static class UsingDirective
{
    /// <summary>Null where the place is not obvious, as among directives, so that the caller qualifies the name.</summary>
    public static Edit? Add(INamespaceSymbol imported, SyntaxNode user)
    {
        var (tree, name) = (user.SyntaxTree, imported.ToDisplayString());
        var (directive, lineBreak) = ($"using {name};", Layout.LineBreak(tree));
        var root = tree.GetCompilationUnitRoot();
        var usings = user.Ancestors().OfType<BaseNamespaceDeclarationSyntax>().Select(scope => scope.Usings).Append(root.Usings)
            .FirstOrDefault(list => list.Count > 0);
        if (usings.Count == 0)
        {
            return AfterHeader(root) is { } top ? Edit.Insert(tree, top, directive + lineBreak + lineBreak) : null;
        }

        if (usings.SelectMany(other => other.GetLeadingTrivia()).Any(IsConditional))
        {
            return null;
        }

        if (usings.LastOrDefault(other => SortsBefore(other, name)) is not { } previous)
        {
            return Edit.Insert(tree, usings[0].SpanStart, directive + lineBreak + Layout.Indentation(usings[0]));
        }

        return Layout.EndsLine(previous)
            ? Edit.Insert(tree, previous.FullSpan.End, Layout.Indentation(previous) + directive + lineBreak)
            : Edit.Append(previous, " " + directive);
    }

    /// <summary>After the last blank line above the first token: a comment that touches the token belongs to it.</summary>
    private static int? AfterHeader(CompilationUnitSyntax root)
    {
        var header = root.GetLeadingTrivia();
        if (root.Externs.Any() || header.Any(trivia => trivia.IsDirective && !trivia.IsKind(SyntaxKind.NullableDirectiveTrivia)))
        {
            return null;
        }

        var lines = root.SyntaxTree.GetText().Lines;
        return header.LastOrDefault(EndsBlankLine).Span.End;

        bool EndsBlankLine(SyntaxTrivia trivia) =>
            trivia.IsKind(SyntaxKind.EndOfLineTrivia) && string.IsNullOrWhiteSpace(lines.GetLineFromPosition(trivia.SpanStart).ToString());
    }

    private static bool IsConditional(SyntaxTrivia trivia) =>
        trivia.GetStructure() is BranchingDirectiveTriviaSyntax or EndIfDirectiveTriviaSyntax;

    // Global directives must come first; by convention System's follow, and aliases and static imports come last.
    private static bool SortsBefore(UsingDirectiveSyntax directive, string name) =>
        directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword)
        || (directive is { Alias: null, Name: { } other } && directive.StaticKeyword.IsKind(SyntaxKind.None)
            && string.Compare(SortKey(other.ToString()), SortKey(name), StringComparison.OrdinalIgnoreCase) < 0);

    private static string SortKey(string name) => (name.Split('.')[0] == "System" ? "0" : "1") + name;
}
