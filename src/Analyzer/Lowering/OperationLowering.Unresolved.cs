using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

// Code that does not compile, or that the compiler has no operation for.
internal sealed partial class OperationLowering
{
    private const string InUnresolvedCode = "used in code that does not compile";

    private bool _inUnresolved;

    private Variable? Unresolved(IOperation operation)
    {
        var outermost = !_inUnresolved;
        _inUnresolved = true;
        var inputs = operation.ChildOperations.Select(Evaluate).ToList();
        _inUnresolved = !outermost;
        if (outermost)
        {
            inputs.AddRange(Unaccounted(operation));
        }

        return Result(new Opaque(inputs, InUnresolvedCode) { Reflects = true }, operation);
    }

    /// <summary>Error recovery drops operands, so whatever the text names and no operation accounts for is an operand too.</summary>
    private IEnumerable<Variable?> Unaccounted(IOperation operation)
    {
        var accounted = new HashSet<SyntaxNode>(operation.Descendants().Select(inner => inner switch
        {
            IInvocationOperation { Syntax: InvocationExpressionSyntax call } => call.Expression as SimpleNameSyntax,
            ILocalReferenceOperation or IParameterReferenceOperation or IMemberReferenceOperation or IInstanceReferenceOperation { IsImplicit: false } =>
                inner.Syntax is SimpleNameSyntax or InstanceExpressionSyntax ? inner.Syntax : null,
            IFlowAnonymousFunctionOperation or IFlowCaptureReferenceOperation => inner.Syntax,
            _ => null,
        }).OfType<SyntaxNode>());
        var model = Code.Model(operation.Syntax.SyntaxTree);
        foreach (var node in operation.Syntax.DescendantNodesAndSelf(inner => !accounted.Contains(inner)).Where(inner => !accounted.Contains(inner)))
        {
            if (node is InstanceExpressionSyntax)
            {
                yield return unit.Root.This;
            }
            else if (node is SimpleNameSyntax name && !IsMemberName(name))
            {
                foreach (var symbol in model.LookupSymbols(name.SpanStart, name: name.Identifier.ValueText))
                {
                    yield return Mention(symbol, name);
                }
            }
        }
    }

    private static bool IsMemberName(SimpleNameSyntax name) =>
        name.Parent is MemberBindingExpressionSyntax or NameColonSyntax || (name.Parent is MemberAccessExpressionSyntax access && access.Name == name);

    private Variable? Mention(ISymbol symbol, SyntaxNode syntax)
    {
        switch (symbol)
        {
            case IParameterSymbol parameter when Code.StorageOf(parameter) is not null:
                return unit.Root.This;
            case ILocalSymbol or IParameterSymbol:
                unit.Alias(symbol);
                return null;
            case IMethodSymbol { MethodKind: MethodKind.LocalFunction } function:
                return emitter.Value(new Function(CalleeOf(function, false), null), syntax);
            case IFieldSymbol or IPropertySymbol or IMethodSymbol when !symbol.IsStatic:
                return unit.Root.This;
            default:
                return null;
        }
    }
}
