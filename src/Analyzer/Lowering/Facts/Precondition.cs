using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>A test that decides whether a node is reached: that of a branch around it, or of an earlier <c>if</c> that leaves.</summary>
/// <param name="Fields">The fields that it reads.</param>
/// <param name="TestsOnlyFields">It depends on nothing but those fields and constants.</param>
internal sealed record Precondition(Set<Field> Fields, bool TestsOnlyFields)
{
    /// <summary>It counts up or down, as when the last of several to finish does something for all.</summary>
    public bool Counts { get; init; }

    public static IReadOnlyList<Precondition> Of(Node node, SyntaxBinder binder) =>
        [.. SyntaxBinder.Around(node).SelectMany(TestsBefore).Select(test => Of(test, node.Body, binder))];

    private static IEnumerable<SyntaxNode> TestsBefore(SyntaxNode inner) => inner.Parent switch
    {
        IfStatementSyntax branch when inner != branch.Condition => [branch.Condition],
        ConditionalExpressionSyntax branch when inner != branch.Condition => [branch.Condition],
        ConditionalAccessExpressionSyntax access when inner == access.WhenNotNull => [access.Expression],
        BinaryExpressionSyntax pair when inner == pair.Right && EnclosureLowering.ShortCircuits(pair) => [pair.Left],
        AssignmentExpressionSyntax once when inner == once.Right && once.IsKind(SyntaxKind.CoalesceAssignmentExpression) => [once.Left],
        SwitchStatementSyntax choice when inner is SwitchSectionSyntax => [choice.Expression],
        SwitchExpressionSyntax choice when inner is SwitchExpressionArmSyntax => [choice.GoverningExpression],
        BlockSyntax or SwitchSectionSyntax or CompilationUnitSyntax =>
            inner.Parent.ChildNodes().TakeWhile(sibling => sibling != inner).SelectMany(TestsThatLeave),
        _ => [],
    };

    /// <summary>
    /// The tests in a statement that can keep the next from running. One in a <c>lock</c> or <c>try</c> block counts too.
    /// </summary>
    private static IEnumerable<SyntaxNode> TestsThatLeave(SyntaxNode statement) => statement switch
    {
        IfStatementSyntax branch when Leaves(branch) => [branch.Condition, .. branch.ChildNodes().SelectMany(TestsThatLeave)],
        SwitchStatementSyntax choice when SyntaxBinder.Inside(choice).Any(part => part is ReturnStatementSyntax) => [choice.Expression],
        ExpressionStatementSyntax { Expression: InvocationExpressionSyntax { ArgumentList.Arguments: [var condition, _] } call }
            when SyntaxBinder.NameOf(call) == "ThrowIf" => [condition.Expression],
        BlockSyntax or LockStatementSyntax or TryStatementSyntax or UsingStatementSyntax or ElseClauseSyntax or GlobalStatementSyntax =>
            statement.ChildNodes().SelectMany(TestsThatLeave),
        _ => [],
    };

    private static bool Leaves(IfStatementSyntax branch) => SyntaxBinder.Inside(branch).Any(part =>
        part is ReturnStatementSyntax or ThrowStatementSyntax or BreakStatementSyntax or ContinueStatementSyntax or GotoStatementSyntax
        || part.IsKind(SyntaxKind.YieldBreakStatement));

    private static Precondition Of(SyntaxNode test, Body body, SyntaxBinder binder)
    {
        var (fields, onlyFields) = (new List<Field>(), true);
        foreach (var name in test.DescendantNodesAndSelf().OfType<SimpleNameSyntax>())
        {
            switch (binder.SymbolOf(name))
            {
                case ITypeSymbol or INamespaceSymbol or IFieldSymbol { IsConst: true }:
                case IPropertySymbol { Name: "Writer" or "Reader" }:
                case IMethodSymbol { ContainingType.Name: nameof(Interlocked), Name: "Exchange" or "CompareExchange" or "Read" }:
                case IMethodSymbol { ContainingType.Name: nameof(Volatile), Name: "Read" }:

                // The flag of Dispose(bool) tells a finalizer's call from the others, not the first call from the second.
                case IParameterSymbol when body.Method.Name.StartsWith(nameof(IDisposable.Dispose), StringComparison.Ordinal):
                    break;
                case IFieldSymbol stored when binder.Code.Fields.Of(stored) is { } field:
                    fields.Add(field);
                    break;
                case IPropertySymbol property when binder.Code.Fields.IsAuto(property):
                    fields.Add(binder.Code.Fields.Of(property));
                    break;
                default:
                    onlyFields = false;
                    break;
            }
        }

        var counts = test.DescendantTokens().Any(token => token.ValueText is "--" or "++" or "Decrement" or "Increment");
        return new Precondition([.. fields], onlyFields && !counts) { Counts = counts };
    }
}
