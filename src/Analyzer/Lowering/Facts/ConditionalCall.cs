using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering.Facts;

/// <summary>
/// A call of a <c>[Conditional]</c> method. The compiler drops it, with its arguments, unless one of the symbols is defined.
/// </summary>
/// <param name="IsNegated">The node stands under a <c>!</c>, as in an assertion that an attempt fails.</param>
internal sealed record ConditionalCall(string Name, Set<string> Symbols, bool IsNegated)
{
    public static ConditionalCall? Around(Node node, SyntaxBinder binder)
    {
        var isNegated = false;
        foreach (var inner in SyntaxBinder.Around(node).TakeWhile(inner => inner is not StatementSyntax))
        {
            isNegated ^= inner.IsKind(SyntaxKind.LogicalNotExpression);
            if (inner is ArgumentListSyntax { Parent: InvocationExpressionSyntax call } && Of(call, binder) is { } found)
            {
                return found with { IsNegated = isNegated };
            }
        }

        return null;
    }

    public static ConditionalCall? Of(InvocationExpressionSyntax call, SyntaxBinder binder)
    {
        var candidates = binder.CandidatesOf(call).OfType<IMethodSymbol>().ToList();
        return candidates is [var method, ..] && candidates.TrueForAll(candidate => !SymbolsOf(candidate).IsEmpty)
            ? new ConditionalCall(method.Describe(), SymbolsOf(method), IsNegated: false)
            : null;
    }

    private static Set<string> SymbolsOf(IMethodSymbol method) => method.SelfAndOverridden()
        .SelectMany(declared => declared.GetAttributes())
        .Where(attribute => attribute.AttributeClass.Is("System.Diagnostics.ConditionalAttribute"))
        .Select(attribute => attribute.ConstructorArguments is [{ Value: string symbol }] ? symbol : null)
        .OfType<string>()
        .ToSet();
}
