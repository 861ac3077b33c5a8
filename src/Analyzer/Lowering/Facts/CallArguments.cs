using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>What the arguments of a call say, where the model keeps no variable for them.</summary>
/// <param name="Constant">The text of the first argument, if that has the same value, or one as good, on every run.</param>
/// <param name="Quantities">The names and numbers in them, by which a capacity is matched with the limit of a loop.</param>
/// <param name="HasTimeout">One of them is a <see cref="TimeSpan"/>.</param>
/// <param name="IsEndlessDelay">The first is an infinite time, so only the token after it ends the call.</param>
/// <param name="Continuation">The options of a continuation, if they are constant.</param>
internal sealed record CallArguments(
    string? Constant, Set<string> Quantities, bool HasTimeout, bool IsEndlessDelay, TaskContinuationOptions Continuation)
{
    /// <summary>The call is a continuation that runs after some outcomes of its task only.</summary>
    public bool DependsOnOutcome =>
        (Continuation & (TaskContinuationOptions.NotOnRanToCompletion | TaskContinuationOptions.OnlyOnRanToCompletion)) != 0;

    public static CallArguments Of(Node node, SyntaxBinder binder)
    {
        var all = SyntaxBinder.ArgumentsOf(node.Syntax).Select(argument => argument.Expression).ToList();
        return new CallArguments(
            all is [var first, ..] && IsInvariant(first, binder)
                ? string.Concat(first.DescendantTokens().Select(token => token.Text))
                : null,
            [.. all.SelectMany(QuantitiesIn)],
            all.Exists(argument => binder.TypeOf(argument).Type.Is("System.TimeSpan")),
            all is [var time, _, ..]
                && (binder.NumberOf(time) == Timeout.Infinite || binder.SymbolOf(time) is { Name: nameof(Timeout.InfiniteTimeSpan) }),
            all.Where(argument => binder.TypeOf(argument).Type?.Name == nameof(TaskContinuationOptions))
                .Select(argument => (TaskContinuationOptions)(binder.ConstantOf(argument).Value as int? ?? 0)).FirstOrDefault());
    }

    /// <summary>Of the options in an initializer, only the capacity counts.</summary>
    public static IEnumerable<string> QuantitiesIn(SyntaxNode syntax) => syntax
        .DescendantNodesAndSelf(part => !SyntaxBinder.IsFunction(part)
            && part is not AssignmentExpressionSyntax { Left: IdentifierNameSyntax { Identifier.ValueText: not "Capacity" } })
        .Where(part => part is IdentifierNameSyntax || part.IsKind(SyntaxKind.NumericLiteralExpression))
        .Select(part => part.GetFirstToken().ValueText.TrimStart('_').ToUpperInvariant())
        .Except(["COUNT", "LENGTH", "0"]);

    private static bool IsInvariant(ExpressionSyntax value, SyntaxBinder binder) => value switch
    {
        DefaultExpressionSyntax or LiteralExpressionSyntax => true,
        BaseObjectCreationExpressionSyntax { ArgumentList.Arguments: [], Initializer: null } =>
            binder.TypeOf(value).Type is { SpecialType: SpecialType.System_Object } or { IsValueType: true },
        _ => binder.ConstantOf(value).HasValue || binder.SymbolOf(value) is IFieldSymbol { IsStatic: true, IsReadOnly: true }
            or IPropertySymbol { IsStatic: true, Name: "Default" or "Value" or "Instance" or "Empty" },
    };
}
