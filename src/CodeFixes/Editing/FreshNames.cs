using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.CodeFixes.Editing;

/// <summary>Names new variables so that they hide nothing.</summary>
internal static class FreshNames
{
    public static SyntaxNode MemberAround(SyntaxNode place) =>
        place.Ancestors().First(outer => outer is CompilationUnitSyntax or (MemberDeclarationSyntax and not GlobalStatementSyntax));

    /// <summary>The stem, and the stem with each number from 2 on, but not those that the member around the place mentions.</summary>
    public static IEnumerable<string> For(string stem, SyntaxNode place)
    {
        var taken = new HashSet<string>(MemberAround(place).DescendantTokens().Select(token => token.ValueText));
        return Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}{number}")
            .Where(name => !taken.Contains(name));
    }
}
