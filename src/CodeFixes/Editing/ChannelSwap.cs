using Microsoft.CodeAnalysis.CSharp;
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
            || CapacityOf(creation, chan) is not { } capacity)
        {
            return null;
        }

        var tree = call.SyntaxTree;
        var factory = creation.Proved.Factory();
        var qualifier = (call.Expression as MemberAccessExpressionSyntax)?.Expression;
        var arguments = TextSpan.FromBounds(call.ArgumentList.OpenParenToken.Span.End, call.ArgumentList.CloseParenToken.SpanStart);

        // Where the only argument stays, so do its name, its comments and its line breaks.
        var kept = capacity.Kept?.Span ?? new TextSpan(arguments.End, 0);
        var replaced = call.ArgumentList.Arguments is [var only] && only.Expression == capacity.Kept && only.NameColon?.Name.Identifier.ValueText != "options"
            ? kept
            : arguments;
        var before = TextSpan.FromBounds(replaced.Start, kept.Start);
        var after = TextSpan.FromBounds(kept.End, replaced.End);
        var comments = new[] { qualifier?.Span ?? default, before, after }.SelectMany(span => Layout.RemarksIn(call, span)).ToList();
        if (comments.Any(comment => comment.IsDirective))
        {
            return null;
        }

        return new Plan(
            $"Use Chan.{factory}(...).AsChannel()",
            [
                qualifier is null ? Edit.Insert(tree, name.SpanStart, chan.Text + ".") : Edit.Replace(qualifier, chan.Text),
                Edit.Replace(name.Identifier, factory),
                new Edit(tree, before, Layout.Before(comments, call) + capacity.Prefix),
                new Edit(tree, after, capacity.Suffix),
                Edit.Replace(call.ArgumentList.CloseParenToken, ").AsChannel()"),
                .. chan.Imports,
                .. capacity.OtherEdits,
            ]);
    }

    private static CapacityArgument? CapacityOf(Creation creation, TypeName chan)
    {
        var settings = creation.Channel.Settings;
        if (settings.Capacity == Capacity.Unbounded)
        {
            return new($"{chan.Text}.Unbounded", null, "", [.. RemoveOrphanedLocal(settings.Options)]);
        }

        if (settings.CapacityExpression is not { } capacity)
        {
            // The options have already checked their capacity. Reading it from them needs them to have a type of their own.
            var options = settings.Options!.Argument;
            return options.DescendantNodesAndSelf(node => node is not ArgumentListSyntax).OfType<ImplicitObjectCreationExpressionSyntax>().Any() ? null
                : options is SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ParenthesizedExpressionSyntax ? new("", options, ".Capacity", [])
                : new("(", options, ").Capacity", []);
        }

        if (creation.Builds.All(build => build.Channel.Settings.Capacity == Capacity.Bounded || Libraries.AcceptZeroCapacity(build.Model.Compilation)))
        {
            return new("", capacity, "", []);
        }

        // A capacity that turns out to be 0 must go on throwing, and not quietly make a rendezvous.
        return TypeName.Of(Libraries.BoundedOptionsIn, creation) is { } check
            ? new($"new {check.Text}(", capacity, ").Capacity", check.Imports)
            : null;
    }

    /// <summary>Removes <c>var options = new …;</c> where the swap takes away its only use, unless a comment would go with it.</summary>
    private static IEnumerable<Edit> RemoveOrphanedLocal(OptionsObject? options)
    {
        if (options is { Argument: IdentifierNameSyntax use, Constructions: [var made] }
            && made.Syntax.Parent?.Parent?.Parent?.Parent is LocalDeclarationStatementSyntax { Declaration.Variables: [var local] } declaration
            && declaration.FirstAncestorOrSelf<SyntaxNode>(node => node is BlockSyntax or CompilationUnitSyntax) is { } scope
            && scope.DescendantTokens().Where(token => token.ValueText == local.Identifier.ValueText).SequenceEqual([local.Identifier, use.Identifier])
            && made.Writes.All(write => write.Value.ConstantValue.HasValue)
            && Layout.StartsLine(declaration)
            && declaration.GetTrailingTrivia().Any(SyntaxKind.EndOfLineTrivia)
            && !Layout.RemarksIn(declaration, declaration.FullSpan).Any())
        {
            var start = declaration.SpanStart - Layout.Indentation(declaration).Length;
            yield return new Edit(declaration.SyntaxTree, TextSpan.FromBounds(start, declaration.FullSpan.End), "");
        }
    }

    /// <summary>The new argument: text around the part of the old arguments that stays.</summary>
    private sealed record CapacityArgument(string Prefix, ExpressionSyntax? Kept, string Suffix, IReadOnlyList<Edit> OtherEdits);
}
