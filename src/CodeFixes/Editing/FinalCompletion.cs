using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace Topology.CodeFixes.Editing;

/// <summary>A statement that completes a channel, and the statements before it that can go into a <c>try</c> block.</summary>
/// <param name="Call">The text that calls <c>TryComplete</c> on the same channel, without its arguments.</param>
/// <param name="Exception">How <see cref="System.Exception"/> is spelled there.</param>
internal sealed record FinalCompletion(StatementSyntax Statement, IReadOnlyList<StatementSyntax> Guarded, string Call, string Exception)
{
    /// <summary>Null where moving the statements would change what a name means, or when something is disposed of.</summary>
    public static FinalCompletion? Of(SyntaxNode completion, SemanticModel model, CancellationToken cancellation)
    {
        if (completion is not InvocationExpressionSyntax
            {
                Expression: MemberAccessExpressionSyntax { Expression: var channel },
                ArgumentList.Arguments: [],
                Parent: ExpressionStatementSyntax { Parent: BlockSyntax block } statement,
            }
            || block.ContainsDirectives || !IsName(channel))
        {
            return null;
        }

        // Each statement may be guarded unless the completion, or what follows it, needs something that it sets up.
        var index = block.Statements.IndexOf(statement);
        var before = block.Statements.Take(index).ToList();
        var start = before.FindLastIndex(earlier => Assigns(earlier, channel, model)) + 1;
        for (var i = start; i < index; i++)
        {
            var outside = before.Take(start).Concat(block.Statements.Skip(index + 1));
            if (IsNeededBy(before[i], outside, model, cancellation) || (before[i] is LocalDeclarationStatementSyntax { UsingKeyword.RawKind: not 0 } && statement != block.Statements.Last()))
            {
                start = i + 1;
            }
        }

        // An iterator cannot yield in a try block that has a catch clause.
        var guarded = before.Skip(start).ToList();
        if (guarded.Count == 0 || guarded.SelectMany(Analyzer.Faults.Source.Inside).Any(part => part is YieldStatementSyntax or LabeledStatementSyntax or GotoStatementSyntax))
        {
            return null;
        }

        var exception = model.Compilation.GetTypeByMetadataName("System.Exception")!.ToMinimalDisplayString(model, statement.SpanStart);
        return new FinalCompletion(statement, guarded, $"{channel}.TryComplete", exception);
    }

    public Edit Rewrite()
    {
        var tree = Statement.SyntaxTree;
        var error = FreshName();
        var body = TextSpan.FromBounds(Guarded[0].SpanStart, Statement.SpanStart);
        var whole = TextSpan.FromBounds(body.Start, Statement.Span.End);
        if (!Layout.StartsLine(Guarded[0]) || !Layout.StartsLine(Statement))
        {
            return new Edit(tree, whole, $"try {{ {tree.GetText().ToString(body)}}} catch ({Exception} {error}) {{ {Call}({error}); throw; }} finally {{ {Call}(); }}");
        }

        var (outer, block) = (Layout.Indentation(Guarded[0]), Layout.Indentation(Statement.Parent!));
        var step = outer.Length > block.Length && outer.StartsWith(block, StringComparison.Ordinal) ? outer.Substring(block.Length) : "    ";
        string[] lines =
        [
            "try", "{", step + Indented(body, step).TrimEnd(), "}",
            $"catch ({Exception} {error})", "{", $"{step}{Call}({error});", $"{step}throw;", "}",
            "finally", "{", $"{step}{Call}();", "}",
        ];
        return new Edit(tree, whole, string.Join(Layout.LineBreak(tree) + outer, lines));
    }

    private static bool IsName(ExpressionSyntax expression) =>
        expression is IdentifierNameSyntax or ThisExpressionSyntax || (expression is MemberAccessExpressionSyntax access && IsName(access.Expression));

    private static bool Assigns(StatementSyntax statement, ExpressionSyntax channel, SemanticModel model)
    {
        var names = channel.DescendantTokens().Where(token => token.IsKind(SyntaxKind.IdentifierToken)).Select(token => token.ValueText).ToList();
        return model.AnalyzeDataFlow(statement)!.WrittenInside.Any(written => written.Name == channel.GetFirstToken().ValueText)
            || statement.DescendantNodes().OfType<AssignmentExpressionSyntax>().Any(assignment => names.Contains(assignment.Left.GetLastToken().ValueText));
    }

    /// <summary>Whether the others name a variable or a local function that the statement declares.</summary>
    private static bool IsNeededBy(StatementSyntax statement, IEnumerable<StatementSyntax> others, SemanticModel model, CancellationToken cancellation) =>
        others.SelectMany(other => other.DescendantNodes()).OfType<SimpleNameSyntax>().Any(name =>
            model.GetSymbolInfo(name, cancellation).Symbol is { Kind: SymbolKind.Local or SymbolKind.Method, DeclaringSyntaxReferences: [var declaration] }
            && declaration.SyntaxTree == statement.SyntaxTree && statement.Span.Contains(declaration.Span));

    private string FreshName()
    {
        var member = Statement.Ancestors().First(outer => outer is CompilationUnitSyntax or (MemberDeclarationSyntax and not GlobalStatementSyntax));
        var taken = member.DescendantTokens().Select(token => token.ValueText).ToList();
        return Enumerable.Range(1, taken.Count + 1).Select(number => number == 1 ? "error" : $"error{number}").First(name => !taken.Contains(name));
    }

    /// <summary>The text one level deeper, from its second line on. A line that starts inside a string is part of its value.</summary>
    private string Indented(TextSpan span, string step)
    {
        var text = Statement.SyntaxTree.GetText();
        var strings = Statement.Parent!.DescendantNodes(span).Where(node => node is LiteralExpressionSyntax or InterpolatedStringExpressionSyntax).ToList();
        var starts = text.Lines.Where(line => line.Start > span.Start && line.Start < span.End && !line.Span.IsEmpty && !strings.Exists(literal => literal.SpanStart < line.Start && line.Start < literal.Span.End));
        return text.GetSubText(span).WithChanges(starts.Select(line => new TextChange(new TextSpan(line.Start - span.Start, 0), step))).ToString();
    }
}
