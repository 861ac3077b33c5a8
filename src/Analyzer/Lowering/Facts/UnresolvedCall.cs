using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>A call of a method that does not resolve, as when a project is read without its references.</summary>
/// <param name="IsAwaited">Its result is awaited, or enumerated by an <c>await foreach</c>, on the spot.</param>
/// <param name="IsAdapter">It is called on a task, as a library's own <c>ConfigureAwait</c> is, and so fails when that does.</param>
internal sealed record UnresolvedCall(string Name, bool IsAwaited, bool IsAdapter)
{
    public static UnresolvedCall? Of(Node node, SyntaxBinder binder)
    {
        if (node.Syntax is not InvocationExpressionSyntax call
            || (call.Expression is MemberAccessExpressionSyntax { Expression: var receiver }
                && SyntaxBinder.AdapterAround(receiver) == call)
            || binder.SymbolOf(call) is not null)
        {
            return null;
        }

        var user = new SyntaxNode[] { call }.Reach(value => SyntaxBinder.AdapterAround(value) is { } outer ? [outer] : []).Last().Parent;
        return new(
            SyntaxBinder.NameOf(call),
            IsAwaited: user is AwaitExpressionSyntax or CommonForEachStatementSyntax { AwaitKeyword.RawKind: not 0 },
            IsAdapter: call is { ArgumentList.Arguments: [], Expression: MemberAccessExpressionSyntax access }
                && binder.TypeOf(access.Expression).Type.IsTask());
    }
}
