using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>A cancellation token that a call is given. <c>default</c> and <c>CancellationToken.None</c> are left out.</summary>
/// <param name="Value">The variable that holds it; null if none is known to.</param>
/// <param name="IsCertain">False for an argument whose type does not resolve, which only may be a token.</param>
internal sealed record TokenArgument(Variable? Value, bool IsCertain)
{
    /// <summary>
    /// The tokens of the node's call, and of the calls that it is chained to, as in <c>Read().WithCancellation(token)</c>.
    /// </summary>
    public static IReadOnlyList<TokenArgument> Of(Node node, SyntaxBinder binder)
    {
        var message = node.Instruction is Operate { Operation: Operation.Send or Operation.TrySend }
            ? SyntaxBinder.ArgumentsOf(node.Syntax).FirstOrDefault()
            : null;
        return
        [
            .. from call in new[] { node.Syntax }.Reach(Receivers)
               from argument in SyntaxBinder.ArgumentsOf(call)
               where argument != message && !IsNone(argument.Expression)
               let type = binder.TypeOf(argument.Expression)
               let isToken = type.ConvertedType.Is("System.Threading.CancellationToken")
               where isToken || type.Type is IErrorTypeSymbol
               select new TokenArgument(ValueOf(argument.Expression, node.Body, binder), isToken),
        ];
    }

    private static IEnumerable<SyntaxNode> Receivers(SyntaxNode call) => call switch
    {
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax { Expression: InvocationExpressionSyntax inner } } => [inner],
        _ => [],
    };

    private static bool IsNone(ExpressionSyntax argument) => argument is LiteralExpressionSyntax or DefaultExpressionSyntax
        or MemberAccessExpressionSyntax { Name.Identifier.ValueText: nameof(CancellationToken.None) };

    private static Variable? ValueOf(ExpressionSyntax argument, Body body, SyntaxBinder binder) =>
        binder.Code.NodesAt(argument).LastOrDefault(node => node.Body == body && node.Instruction.Target is not null)?.Instruction.Target;
}
