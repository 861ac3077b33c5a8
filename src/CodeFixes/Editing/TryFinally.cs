using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Topology.CodeFixes.Editing;

/// <summary>Writes the <c>try</c> statement that completes a channel on every way out, in the layout of the code it wraps.</summary>
internal static class TryFinally
{
    /// <summary>Wraps the statements before a completion, which moves to the <c>finally</c> block.</summary>
    public static Edit Around(FinalCompletion completion)
    {
        var (first, last) = (completion.Guarded[0], completion.Statement);
        var guarded = TextSpan.FromBounds(first.SpanStart, last.SpanStart);
        return Wrap(first, last, guarded, completion.Channel.ToString(), completion.Exception, exceptCancellation: null);
    }

    /// <summary>Wraps a receive loop.</summary>
    /// <param name="cancellation">
    /// How <see cref="OperationCanceledException"/> is spelled there, if the loop can be stopped with the channel open. The channel
    /// is then completed only by a failure, so that a shutdown works as it did.
    /// </param>
    public static Edit Around(StatementSyntax loop, string writer, string exception, string? cancellation) =>
        Wrap(loop, loop, loop.Span, writer, exception, cancellation);

    private static Edit Wrap(
        StatementSyntax first, StatementSyntax last, TextSpan guarded, string writer, string exception, string? exceptCancellation)
    {
        var (tree, hasOwnLine) = (last.SyntaxTree, Layout.StartsLine(last));
        var step = hasOwnLine ? IndentationStep(first) : "";
        var error = FreshNames.For("error", last).First();
        var hasNotPattern = ((CSharpParseOptions)tree.Options).LanguageVersion >= LanguageVersion.CSharp9;
        var filter = exceptCancellation is null ? ""
            : hasNotPattern ? $" when ({error} is not {exceptCancellation})"
            : $" when (!({error} is {exceptCancellation}))";
        string[] lines =
        [
            "try",
            "{",
            step + Indented(guarded, step, last.Parent!),
            "}",
            $"catch ({exception} {error}){filter}",
            "{",
            $"{step}{writer}.TryComplete({error});",
            $"{step}throw;",
            "}",
            .. exceptCancellation is null ? new[] { "finally", "{", $"{step}{writer}.TryComplete();", "}" } : [],
        ];
        var separator = hasOwnLine ? Layout.LineBreak(tree) + Layout.Indentation(first) : " ";
        return new Edit(tree, TextSpan.FromBounds(guarded.Start, last.Span.End), string.Join(separator, lines));
    }

    /// <summary>How much deeper than its block the statement stands.</summary>
    private static string IndentationStep(StatementSyntax statement)
    {
        var (own, block) = (Layout.Indentation(statement), Layout.Indentation(statement.Parent!));
        return own.Length > block.Length && own.StartsWith(block, StringComparison.Ordinal) ? own.Substring(block.Length) : "    ";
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
