using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Topology.CodeFixes.Editing;

/// <summary>Writes the <c>try</c> statement that completes a channel on every way out, in the layout of the code it wraps.</summary>
internal static class TryFinally
{
    public static Edit Around(FinalCompletion completion)
    {
        var (first, last) = (completion.Guarded[0], completion.Statement);
        var tree = last.SyntaxTree;
        var body = TextSpan.FromBounds(first.SpanStart, last.SpanStart);
        var hasOwnLine = Layout.StartsLine(last);
        var step = hasOwnLine ? IndentationStep(first) : "";
        var complete = $"{completion.Channel}.TryComplete";
        var error = FreshName(last);
        string[] lines =
        [
            "try",
            "{",
            step + Indented(body, step, last.Parent!),
            "}",
            $"catch ({completion.Exception} {error})",
            "{",
            $"{step}{complete}({error});",
            $"{step}throw;",
            "}",
            "finally",
            "{",
            $"{step}{complete}();",
            "}",
        ];
        var separator = hasOwnLine ? Layout.LineBreak(tree) + Layout.Indentation(first) : " ";
        return new Edit(tree, TextSpan.FromBounds(body.Start, last.Span.End), string.Join(separator, lines));
    }

    /// <summary>How much deeper than its block the statement stands.</summary>
    private static string IndentationStep(StatementSyntax statement)
    {
        var (own, block) = (Layout.Indentation(statement), Layout.Indentation(statement.Parent!));
        return own.Length > block.Length && own.StartsWith(block, StringComparison.Ordinal) ? own.Substring(block.Length) : "    ";
    }

    private static string FreshName(StatementSyntax statement)
    {
        var member = statement.Ancestors()
            .First(outer => outer is CompilationUnitSyntax or (MemberDeclarationSyntax and not GlobalStatementSyntax));
        var taken = new HashSet<string>(member.DescendantTokens().Select(token => token.ValueText));
        var name = "error";
        for (var number = 2; taken.Contains(name); number++)
        {
            name = $"error{number}";
        }

        return name;
    }

    /// <summary>The text one step deeper, from its second line on. A line that starts inside a string is part of its value.</summary>
    private static string Indented(TextSpan span, string step, SyntaxNode block)
    {
        var text = block.SyntaxTree.GetText();
        var literals = block.DescendantNodes(span)
            .Where(node => node is LiteralExpressionSyntax or InterpolatedStringExpressionSyntax)
            .ToList();
        var insertions = text.Lines
            .Where(line => !line.Span.IsEmpty && IsInside(span, line.Start))
            .Where(line => !literals.Exists(literal => IsInside(literal.Span, line.Start)))
            .Select(line => new TextChange(new TextSpan(line.Start - span.Start, 0), step));
        return text.GetSubText(span).WithChanges(insertions).ToString().TrimEnd();
    }

    private static bool IsInside(TextSpan span, int position) => span.Start < position && position < span.End;
}
