using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>Text that <c>#if</c> turns off in this build.</summary>
/// <param name="Words">Its identifiers and keywords.</param>
internal sealed record InactiveRegion(Set<string> Words)
{
    public static IReadOnlyList<InactiveRegion> In(Body body) =>
        [.. TriviaIn(body).Concat(AfterTopLevelStatements(body)).Where(IsInactive).Select(Of)];

    /// <summary>The region around a place in inactive text.</summary>
    public static InactiveRegion At(Location place) => Of(place.SourceTree!.GetRoot().FindTrivia(place.SourceSpan.Start));

    /// <summary>Where the body differs between builds: each <c>#if</c> in it, whichever way that goes in this one.</summary>
    public static IEnumerable<Location> DirectivesIn(Body body) => TriviaIn(body)
        .Where(trivia => trivia.IsKind(SyntaxKind.IfDirectiveTrivia))
        .Concat(AfterTopLevelStatements(body).Where(IsInactive))
        .Select(trivia => trivia.GetLocation());

    private static bool IsInactive(SyntaxTrivia trivia) => trivia.IsKind(SyntaxKind.DisabledTextTrivia);

    private static InactiveRegion Of(SyntaxTrivia text) => new([.. SyntaxFactory.ParseTokens(text.ToFullString())
        .Where(token => token.IsKind(SyntaxKind.IdentifierToken) || token.IsKeyword())
        .Select(token => token.ValueText)]);

    private static IEnumerable<SyntaxTrivia> TriviaIn(Body body) =>
        from part in body.Syntax.ContainsDirectives ? body.Syntax.CodeParts() : []
        where part.ContainsDirectives
        from trivia in part.DescendantTrivia()
        where part != body.Syntax || trivia.SpanStart > part.SpanStart
        select trivia;

    /// <summary>Text after the last top-level statement belongs to whatever follows it, but may hide more statements.</summary>
    private static SyntaxTriviaList AfterTopLevelStatements(Body body) =>
        body.Syntax is CompilationUnitSyntax { ContainsDirectives: true } file
        && file.CodeParts().LastOrDefault() is { } last
            ? last.GetLastToken().GetNextToken(includeZeroWidth: true).LeadingTrivia
            : default;
}
