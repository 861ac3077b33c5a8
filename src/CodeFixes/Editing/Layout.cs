using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Topology.CodeFixes.Editing;

/// <summary>Reads a file's own line breaks, indentation and comments, so that new text fits in.</summary>
internal static class Layout
{
    public static string LineBreak(SyntaxTree tree)
    {
        var text = tree.GetText();
        return text.Lines.Count > 1 ? text.ToString(TextSpan.FromBounds(text.Lines[0].End, text.Lines[0].EndIncludingLineBreak)) : "\n";
    }

    /// <summary>The white space that opens the line on which the node starts.</summary>
    public static string Indentation(SyntaxNode node) =>
        string.Concat(node.SyntaxTree.GetText().Lines.GetLineFromPosition(node.SpanStart).ToString().TakeWhile(char.IsWhiteSpace));

    public static bool StartsLine(SyntaxNode node) =>
        node.FullSpan.Start == 0 || node.GetFirstToken().GetPreviousToken().TrailingTrivia.Any(SyntaxKind.EndOfLineTrivia);

    public static bool EndsLine(SyntaxNode node) => node.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia);

    /// <summary>The comments and directives that replacing the span would lose.</summary>
    public static IEnumerable<SyntaxTrivia> RemarksIn(SyntaxNode node, TextSpan span) =>
        node.DescendantTrivia(span).Where(trivia => span.Contains(trivia.FullSpan) && !IsBlank(trivia));

    private static bool IsBlank(SyntaxTrivia trivia) => trivia.Kind() is SyntaxKind.WhitespaceTrivia or SyntaxKind.EndOfLineTrivia;
}
