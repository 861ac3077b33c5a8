using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.CodeFixes.Editing;

/// <summary>Adds a using directive where the file's author would: among the others, in their order.</summary>
internal static class UsingDirective
{
    /// <summary>Null where the place is not obvious, as among directives, so that the caller qualifies the name.</summary>
    public static Edit? Add(INamespaceSymbol imported, SyntaxNode user)
    {
        var name = imported.ToDisplayString();
        var root = user.SyntaxTree.GetCompilationUnitRoot();
        var usings = user.Ancestors().OfType<BaseNamespaceDeclarationSyntax>().Select(scope => scope.Usings).Append(root.Usings)
            .FirstOrDefault(list => list.Count > 0);
        var lineBreak = Layout.LineBreak(user.SyntaxTree);
        if (usings.Count == 0)
        {
            return root.Externs.Count == 0 && AfterHeader(root) is { } top ? Edit.Insert(user.SyntaxTree, top, $"using {name};{lineBreak}{lineBreak}") : null;
        }

        if (usings.Any(directive => directive.GetLeadingTrivia().Any(trivia => trivia.GetStructure() is BranchingDirectiveTriviaSyntax or EndIfDirectiveTriviaSyntax)))
        {
            return null;
        }

        var previous = usings.LastOrDefault(directive => SortsBefore(directive, name));
        return previous is null ? Edit.Insert(user.SyntaxTree, usings[0].SpanStart, $"using {name};{lineBreak}{Layout.Indentation(usings[0])}")
            : previous.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia) ? Edit.Insert(user.SyntaxTree, previous.FullSpan.End, $"{Layout.Indentation(previous)}using {name};{lineBreak}")
            : Edit.Append(previous, $" using {name};");
    }

    /// <summary>After the last blank line above the first token: a comment that touches the token belongs to it.</summary>
    private static int? AfterHeader(CompilationUnitSyntax root)
    {
        var header = root.GetLeadingTrivia();
        if (header.Any(trivia => trivia.IsDirective && !trivia.IsKind(SyntaxKind.NullableDirectiveTrivia)))
        {
            return null;
        }

        var lines = root.SyntaxTree.GetText().Lines;
        return header.LastOrDefault(trivia => trivia.IsKind(SyntaxKind.EndOfLineTrivia) && string.IsNullOrWhiteSpace(lines.GetLineFromPosition(trivia.SpanStart).ToString())).Span.End;
    }

    // Global directives must come first; by convention System's follow, and aliases and static imports come last.
    private static bool SortsBefore(UsingDirectiveSyntax directive, string name) =>
        directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword)
        || (directive is { Alias: null, Name: { } other } && directive.StaticKeyword.IsKind(SyntaxKind.None)
            && string.Compare(SortKey(other.ToString()), SortKey(name), StringComparison.OrdinalIgnoreCase) < 0);

    private static string SortKey(string name) => (name.Split('.')[0] == "System" ? "0" : "1") + name;
}
