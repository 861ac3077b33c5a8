using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Editing;

/// <summary>The argument of a swapped creation: new text around the part of the old arguments that stays.</summary>
internal sealed record CapacityArgument(string Prefix, ExpressionSyntax? Kept, string Suffix, IReadOnlyList<Edit> OtherEdits)
{
    /// <summary>Null where the capacity cannot be spelled.</summary>
    public static CapacityArgument? Of(Creation creation, TypeName chan)
    {
        var settings = creation.Channel.Settings;
        if (settings.Capacity == Capacity.Unbounded)
        {
            return new($"{chan.Text}.Unbounded", null, "", OrphanedLocal(settings.Options) is { } orphan ? [RemoveLines(orphan)] : []);
        }

        if (settings.CapacityExpression is not { } capacity)
        {
            return ReadFrom(settings.Options!.Argument);
        }

        if (!creation.Builds.Any(MayRejectZero))
        {
            return new("", capacity, "", []);
        }

        // A capacity that turns out to be 0 must go on throwing, and not quietly make a rendezvous.
        return TypeName.Of(Libraries.BoundedOptionsIn, creation) is { } check
            ? new($"new {check.Text}(", capacity, ").Capacity", check.Imports)
            : null;
    }

    private static bool MayRejectZero(Build build) =>
        build.Channel.Settings.Capacity != Capacity.Bounded && !Libraries.AcceptZeroCapacity(build.Model.Compilation);

    /// <summary>The options have already checked their capacity. Reading it from them needs them to have a type of their own.</summary>
    private static CapacityArgument? ReadFrom(ExpressionSyntax options)
    {
        if (options.DescendantNodesAndSelf(node => node is not ArgumentListSyntax).OfType<ImplicitObjectCreationExpressionSyntax>().Any())
        {
            return null;
        }

        return options is SimpleNameSyntax or MemberAccessExpressionSyntax or InvocationExpressionSyntax or ParenthesizedExpressionSyntax
            ? new("", options, ".Capacity", [])
            : new("(", options, ").Capacity", []);
    }

    /// <summary>The <c>var options = new …;</c> whose only use the swap takes away, if it can go without taking anything else.</summary>
    private static LocalDeclarationStatementSyntax? OrphanedLocal(OptionsObject? options)
    {
        if (options is not { Argument: IdentifierNameSyntax use, Constructions: [var made] }
            || Constructions.StatementThatDeclares(made.Syntax) is not { Declaration.Variables: [var local] } declaration)
        {
            return null;
        }

        var scope = declaration.Ancestors().First(node => node is BlockSyntax or CompilationUnitSyntax);
        var mentions = scope.DescendantTokens().Where(token => token.ValueText == local.Identifier.ValueText);
        var canGo = mentions.SequenceEqual([local.Identifier, use.Identifier])
            && made.Writes.All(write => write.Value.ConstantValue.HasValue)
            && Layout.StartsLine(declaration)
            && Layout.EndsLine(declaration)
            && !Layout.RemarksIn(declaration, declaration.FullSpan).Any();
        return canGo ? declaration : null;
    }

    private static Edit RemoveLines(StatementSyntax statement)
    {
        var start = statement.SpanStart - Layout.Indentation(statement).Length;
        return new Edit(statement.SyntaxTree, TextSpan.FromBounds(start, statement.FullSpan.End), "");
    }
}
