using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>Finds the loops and branches around a node, and the length of each loop that runs over constants.</summary>
internal sealed class EnclosureLowering(SyntaxBinder binder)
{
    /// <summary>How many variables and LINQ operators the length of a sequence is followed through.</summary>
    private const int LongestChain = 8;

    public static bool ShortCircuits(BinaryExpressionSyntax pair) =>
        pair.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression or SyntaxKind.CoalesceExpression;

    public static Location? ReturnBefore(IReadOnlyList<Node> nodes) => (
        from exit in SyntaxBinder.Inside(nodes[0].Body.Syntax).OfType<ReturnStatementSyntax>()
        where nodes.Any(node => exit.SpanStart < node.Syntax.SpanStart && !exit.Contains(node.Syntax))
        where !nodes.Any(node => node.Syntax.SpanStart < exit.SpanStart && exit.Parent!.Contains(node.Syntax))
        select exit.GetLocation()).FirstOrDefault();

    public IReadOnlyList<Enclosure> Of(Node node)
    {
        var written = SyntaxBinder.Around(node).Select(ParentOf).OfType<Enclosure>().ToList();

        // Parallel.For and the operators of LINQ are lowered to loops that no statement stands for.
        var mayBeLibraryLoop = node.Instruction is Advance or Call { Callee: null }
            && node.Syntax.Parent is not CommonForEachStatementSyntax;
        return mayBeLibraryLoop && !written.OfType<Enclosure.Loop>().Any()
            ? [new Enclosure.Loop(node.Location, Length(node.Syntax, LongestChain), false, [.. CallArguments.QuantitiesIn(node.Syntax)]),
                .. written]
            : written;
    }

    private static bool CanBeCutShort(SyntaxNode loop) => SyntaxBinder.Inside(loop).Any(part =>
        part is BreakStatementSyntax or ContinueStatementSyntax or ReturnStatementSyntax or GotoStatementSyntax or YieldStatementSyntax);

    private static Enclosure.Loop LoopAround(SyntaxNode part, double? length, SyntaxNode? limit) =>
        new(part.GetLocation(), length, CanBeCutShort(part.Parent!), limit is null ? [] : [.. CallArguments.QuantitiesIn(limit)]);

    private Enclosure? ParentOf(SyntaxNode part) => part.Parent switch
    {
        ForStatementSyntax counted => LoopAround(part, Length(counted), (counted.Condition as BinaryExpressionSyntax)?.Right),
        CommonForEachStatementSyntax each => LoopAround(part, Length(each.Expression, LongestChain), each.Expression),
        WhileStatementSyntax or DoStatementSyntax => LoopAround(part, null, null),
        IfStatementSyntax test when part != test.Condition => new Enclosure.Branch(part.GetLocation()),
        ConditionalExpressionSyntax test when part != test.Condition => new Enclosure.Branch(part.GetLocation()),
        BinaryExpressionSyntax pair when part == pair.Right && ShortCircuits(pair) => new Enclosure.Branch(part.GetLocation()),
        SwitchSectionSyntax or SwitchExpressionArmSyntax or CatchClauseSyntax => new Enclosure.Branch(part.GetLocation()),
        _ => null,
    };

    private double? Length(ForStatementSyntax loop)
    {
        if (loop is not
            {
                Declaration.Variables: [{ Identifier.ValueText: var counter, Initializer.Value: var first }],
                Condition: BinaryExpressionSyntax { Left: IdentifierNameSyntax tested, Right: var limit } test,
                Incrementors: [var increment],
            }
            || tested.Identifier.ValueText != counter
            || increment.Kind() is not (SyntaxKind.PostIncrementExpression or SyntaxKind.PreIncrementExpression)
            || (double?)binder.NumberOf(limit) - binder.NumberOf(first) is not { } span
            || binder.ModelOf(loop).AnalyzeDataFlow(loop.Statement)!.WrittenInside.Any(written => written.Name == counter))
        {
            return null;
        }

        return test.Kind() switch
        {
            SyntaxKind.LessThanExpression => span,
            SyntaxKind.LessThanOrEqualExpression => span + 1,
            _ => null,
        };
    }

    private double? Length(SyntaxNode? sequence, int fuel) => fuel == 0 ? null : sequence switch
    {
        InitializerExpressionSyntax elements => elements.Expressions.Count,
        ImplicitArrayCreationExpressionSyntax array => Length(array.Initializer, fuel),
        ArrayCreationExpressionSyntax array => Length(array.Initializer, fuel),
        CollectionExpressionSyntax list when list.Elements.All(element => element is ExpressionElementSyntax) => list.Elements.Count,
        IdentifierNameSyntax when binder.SymbolOf(sequence) is ILocalSymbol { Type: IArrayTypeSymbol } local =>
            Length((binder.Code.DeclarationOf(local) as VariableDeclaratorSyntax)?.Initializer?.Value, fuel - 1),
        InvocationExpressionSyntax call when binder.SymbolOf(call) is IMethodSymbol method && method.IsPlatform() =>
            Length(call, method.Name, fuel - 1),
        _ => null,
    };

    private double? Length(InvocationExpressionSyntax call, string method, int fuel) => (method, call.ArgumentList.Arguments) switch
    {
        ("Range" or "Repeat", [_, var count]) => binder.NumberOf(count.Expression),
        ("For" or "ForAsync", [var first, var limit, ..]) => (double?)binder.NumberOf(limit.Expression) - binder.NumberOf(first.Expression),
        ("ForEach" or "ForEachAsync", [var source, _, ..]) => Length(source.Expression, fuel),
        ("Select" or "ToArray" or "ToList", _) => Length((call.Expression as MemberAccessExpressionSyntax)?.Expression, fuel),
        _ => null,
    };
}
