using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Editing;

/// <summary>
/// Rewrites <c>Channel.CreateBounded&lt;T&gt;(…)</c> as <c>Chan.Create…&lt;T&gt;(capacity).AsChannel()</c>. The text
/// of the capacity is never touched, so it is evaluated once as before, and a creation inside it has its own fix.
/// </summary>
internal static class ChannelSwap
{
    public static Plan? For(Creation creation)
    {
        var call = (InvocationExpressionSyntax)creation.Syntax;
        if (FactoryRename.NameIn(call.Expression) is not GenericNameSyntax name
            || TypeName.Of(Libraries.ChanIn, creation) is not { } chan
            || CapacityArgument.Of(creation, chan) is not { } capacity)
        {
            return null;
        }

        // The comments in the text that goes are moved in front of the capacity. A directive cannot be moved.
        var qualifier = (call.Expression as MemberAccessExpressionSyntax)?.Expression;
        var (before, after) = Around(capacity.Kept, call.ArgumentList);
        var remarks = new[] { qualifier?.Span ?? default, before, after }.SelectMany(span => Layout.RemarksIn(call, span)).ToList();
        if (remarks.Any(remark => remark.IsDirective))
        {
            return null;
        }

        var tree = call.SyntaxTree;
        var factory = creation.Proved.Factory();
        return new Plan(
            $"Use Chan.{factory}(...).AsChannel()",
            [
                qualifier is null ? Edit.Insert(tree, name.SpanStart, chan.Text + ".") : Edit.Replace(qualifier, chan.Text),
                Edit.Replace(name.Identifier, factory),
                new Edit(tree, before, Layout.Before(remarks, call) + capacity.Prefix),
                new Edit(tree, after, capacity.Suffix),
                Edit.Replace(call.ArgumentList.CloseParenToken, ").AsChannel()"),
                .. chan.Imports,
                .. capacity.OtherEdits,
            ]);
    }

    /// <summary>The text between the parentheses that goes, on either side of the expression that stays.</summary>
    private static (TextSpan Before, TextSpan After) Around(ExpressionSyntax? kept, ArgumentListSyntax list)
    {
        var (open, close) = (list.OpenParenToken.Span.End, list.CloseParenToken.SpanStart);
        if (kept is null)
        {
            return (TextSpan.FromBounds(open, close), new TextSpan(close, 0));
        }

        // Where the only argument stays, so do its name, its comments and its line breaks.
        var staysWhole = list.Arguments is [var only] && only.Expression == kept && only.NameColon?.Name.Identifier.ValueText != "options";
        var (start, end) = staysWhole ? (kept.SpanStart, kept.Span.End) : (open, close);
        return (TextSpan.FromBounds(start, kept.SpanStart), TextSpan.FromBounds(kept.Span.End, end));
    }
}
