using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Editing;

/// <summary>Sets <c>SingleReader = true</c> wherever a channel's options are made, or gives it options.</summary>
internal static class SingleReaderOption
{
    private const string Assignment = OptionsObject.SingleReader + " = true";
    private const string Title = "Set " + Assignment;

    public static Plan? Set(Creation creation)
    {
        if (creation.Channel.Settings.Options is { } options)
        {
            return new Plan(Title, [.. options.Constructions.Select(SetIn)]);
        }

        var arguments = ((InvocationExpressionSyntax)creation.Syntax).ArgumentList;
        return TypeName.Of(Libraries.UnboundedOptionsIn, creation) is { } type
            ? new Plan(Title, [Edit.Append(arguments.OpenParenToken, $"new {type.Text} {{ {Assignment} }}"), .. type.Imports])
            : null;
    }

    private static Edit SetIn(Construction construction)
    {
        if (construction.ValueOf(OptionsObject.SingleReader) is { } value)
        {
            return Edit.Replace(value.Syntax, "true");
        }

        var tree = construction.Syntax.SyntaxTree;
        return construction.Syntax.Initializer switch
        {
            null => Edit.Append(construction.Syntax, $" {{ {Assignment} }}"),
            { Expressions: [var first, ..] } => Layout.StartsLine(first)
                ? Edit.Insert(tree, first.FullSpan.Start, $"{Layout.Indentation(first)}{Assignment},{Layout.LineBreak(tree)}")
                : Edit.Insert(tree, first.SpanStart, $"{Assignment}, "),
            var empty => Edit.Append(empty.OpenBraceToken, empty.OpenBraceToken.HasTrailingTrivia ? $" {Assignment}" : $" {Assignment} "),
        };
    }
}
