using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.Faults;

/// <summary>Bounds how often a step runs in one run of its frame. Only loops over constants have a known length.</summary>
internal sealed class Repetition(Survey survey)
{
    private const int LongestChain = 8;

    private Source Source => survey.Source;

    public static bool IsConditional(SyntaxNode syntax, SyntaxNode function) => Around(syntax, function).Any(IsInBranch);

    /// <summary>The expressions that decide how often the step runs.</summary>
    public static IEnumerable<SyntaxNode> Limits(Step step, Frame frame) => Loops(step, frame).Select(loop => loop switch
    {
        ForStatementSyntax { Condition: BinaryExpressionSyntax test } => test.Right,
        CommonForEachStatementSyntax each => each.Expression,
        _ => null,
    }).OfType<SyntaxNode>().Concat(IsLibraryLoop(step) ? [step.Node.Syntax] : []);

    public double Most(Step step, Frame frame) =>
        survey.Routes.Repeats(step, Routes.All) ? Rounds(step, frame) ?? double.PositiveInfinity : 1;

    /// <summary>How often it surely runs if nothing throws or returns early.</summary>
    public double Least(Step step, Frame frame)
    {
        if (Scopes(step, frame).Any(IsInBranch) || Loops(step, frame).Any(CanBeCutShort))
        {
            return 0;
        }

        return survey.Routes.Repeats(step, Routes.Normal)
            ? Rounds(step, frame) ?? (survey.Routes.CanReturn(step) ? 0 : double.PositiveInfinity)
            : 1;
    }

    /// <summary>The syntax and all that encloses it within the function.</summary>
    private static IEnumerable<SyntaxNode> Around(SyntaxNode syntax, SyntaxNode function) =>
        syntax.AncestorsAndSelf().TakeWhile(inner => inner != function && inner.Parent is not null);

    // What also encloses the creation runs once for each instance.
    private static IEnumerable<SyntaxNode> Scopes(Step step, Frame frame) =>
        Around(step.Node.Syntax, frame.Body.Syntax).TakeWhile(inner => frame.Key.Seed is not { } seed || !inner.Contains(seed.Node.Syntax));

    private static IEnumerable<SyntaxNode> Loops(Step step, Frame frame) => Scopes(step, frame).Select(inner => inner.Parent!)
        .Where(outer => outer is ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax);

    private static bool IsInBranch(SyntaxNode inner) => inner.Parent switch
    {
        IfStatementSyntax test => inner != test.Condition,
        ConditionalExpressionSyntax test => inner != test.Condition,
        BinaryExpressionSyntax pair => inner == pair.Right
            && pair.Kind() is SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression or SyntaxKind.CoalesceExpression,
        var outer => outer is SwitchSectionSyntax or SwitchExpressionArmSyntax or CatchClauseSyntax,
    };

    private static bool CanBeCutShort(SyntaxNode loop) => Source.Inside(loop).Any(part =>
        part is BreakStatementSyntax or ContinueStatementSyntax or ReturnStatementSyntax or GotoStatementSyntax or YieldStatementSyntax);

    private static bool IsLibraryLoop(Step step) =>
        step.Node.Instruction is Model.Advance or Model.Call { Callee: null }
            && step.Node.Syntax.Parent is not CommonForEachStatementSyntax;

    private double? Rounds(Step step, Frame frame)
    {
        var lengths = Loops(step, frame).Select(loop => loop switch
        {
            ForStatementSyntax counted => Length(counted),
            CommonForEachStatementSyntax each => Length(each.Expression, LongestChain),
            _ => null,
        }).ToList();
        if (lengths.Count > 0)
        {
            return lengths.Aggregate((product, length) => product * length);
        }

        return IsLibraryLoop(step) ? Length(step.Node.Syntax, LongestChain) : null;
    }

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
            || survey.Code.Model(loop.SyntaxTree).AnalyzeDataFlow(loop.Statement)!.WrittenInside.Any(written => written.Name == counter))
        {
            return null;
        }

        var span = (double?)Source.NumberOf(limit) - Source.NumberOf(first);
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
        IdentifierNameSyntax when Source.SymbolOf(sequence) is ILocalSymbol { Type: IArrayTypeSymbol } local =>
            Length((survey.Code.DeclarationOf(local) as VariableDeclaratorSyntax)?.Initializer?.Value, fuel - 1),
        InvocationExpressionSyntax call when Source.SymbolOf(call) is IMethodSymbol method && method.IsPlatform() =>
            Length(call, method.Name, fuel - 1),
        _ => null,
    };

    private double? Length(InvocationExpressionSyntax call, string method, int fuel) => (method, call.ArgumentList.Arguments) switch
    {
        ("Range" or "Repeat", [_, var count]) => Source.NumberOf(count.Expression),
        ("For" or "ForAsync", [var first, var limit, ..]) => (double?)Source.NumberOf(limit.Expression) - Source.NumberOf(first.Expression),
        ("ForEach" or "ForEachAsync", [var source, _, ..]) => Length(source.Expression, fuel),
        ("Select" or "ToArray" or "ToList", _) => Length((call.Expression as MemberAccessExpressionSyntax)?.Expression, fuel),
        _ => null,
    };
}
