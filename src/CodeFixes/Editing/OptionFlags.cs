using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Editing;

/// <summary>Sets and clears <c>SingleReader</c> and <c>SingleWriter</c> in the options of a built-in channel.</summary>
internal static class OptionFlags
{
    private const string Assignment = "SingleReader = true";

    /// <summary>Sets the flag wherever the options are made, or gives the channel options.</summary>
    public static Plan? SetSingleReader(Creation creation)
    {
        const string Title = "Set " + Assignment;
        if (creation.Channel.Settings.Options is { } options)
        {
            var lacking = options.Constructions.Cast<BaseObjectCreationExpressionSyntax>().Where(construction => !SetsIt(construction));
            return new Plan(Title, [.. Assign(options.Writes[ChannelOption.SingleReader], "true"), .. lacking.Select(AddTo)]);
        }

        var arguments = ((InvocationExpressionSyntax)creation.Syntax).ArgumentList;
        return TypeName.Of(Libraries.UnboundedOptionsIn, creation) is { } type
            ? new Plan(Title, [Edit.Append(arguments.OpenParenToken, $"new {type.Text} {{ {Assignment} }}"), .. type.Imports])
            : null;
    }

    public static Plan Clear(IReadOnlyList<ChannelOption> flags, OptionsSource options) =>
        new($"Set {string.Join(" and ", flags)} to false", [.. Assign(flags.SelectMany(flag => options.Writes[flag]), "false")]);

    private static IEnumerable<Edit> Assign(IEnumerable<SyntaxNode> properties, string value) =>
        properties.Select(property => property.Parent).OfType<AssignmentExpressionSyntax>()
            .Select(assignment => Edit.Replace(assignment.Right, value));

    private static bool SetsIt(BaseObjectCreationExpressionSyntax construction) =>
        construction.Initializer?.Expressions
            .Any(member => member.GetFirstToken().ValueText == nameof(ChannelOption.SingleReader)) ?? false;

    private static Edit AddTo(BaseObjectCreationExpressionSyntax construction)
    {
        var tree = construction.SyntaxTree;
        return construction.Initializer switch
        {
            null => Edit.Append(construction, $" {{ {Assignment} }}"),
            { Expressions: [var first, ..] } => Layout.StartsLine(first)
                ? Edit.Insert(tree, first.FullSpan.Start, $"{Layout.Indentation(first)}{Assignment},{Layout.LineBreak(tree)}")
                : Edit.Insert(tree, first.SpanStart, $"{Assignment}, "),
            var empty => Edit.Append(empty.OpenBraceToken, empty.OpenBraceToken.HasTrailingTrivia ? $" {Assignment}" : $" {Assignment} "),
        };
    }
}
