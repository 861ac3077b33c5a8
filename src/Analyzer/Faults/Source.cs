using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>What the model leaves out because no verdict depends on it: tokens, constants, truth values and types of exceptions.</summary>
internal sealed class Source(CodeBase code)
{
    /// <summary>What becomes of the value of an expression.</summary>
    public enum Fate
    {
        /// <summary>It is used, or discarded in so many words.</summary>
        Heeded,
        Dropped,
        Returned,
    }

    /// <summary>The syntax and its parts, but not those of the functions nested in it.</summary>
    public static IEnumerable<SyntaxNode> Inside(SyntaxNode syntax) => syntax.DescendantNodesAndSelf(node =>
        node == syntax || node is not (AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax));

    public static SeparatedSyntaxList<ArgumentSyntax> ArgumentsOf(SyntaxNode call) =>
        (call as InvocationExpressionSyntax)?.ArgumentList.Arguments ?? default;

    public static IEnumerable<CatchClauseSyntax> HandlersAround(Node node) => node.Syntax.Ancestors()
        .TakeWhile(outer => outer != node.Body.Syntax)
        .OfType<TryStatementSyntax>()
        .Where(statement => statement.Block.Span.Contains(node.Syntax.Span))
        .SelectMany(statement => statement.Catches);

    /// <summary>Whether the node lies in a <c>try</c> block with a handler that names the exception.</summary>
    public static bool Catches(Node node, string exception) => HandlersAround(node)
        .SelectMany(handler => handler.DescendantTokens(part => part != handler.Block))
        .Any(token => token.ValueText == exception);

    public ISymbol? SymbolOf(SyntaxNode syntax) => ModelOf(syntax).GetSymbolInfo(syntax, code.Cancellation).Symbol;

    public ITypeSymbol? TypeOf(SyntaxNode syntax) => ModelOf(syntax).GetTypeInfo(syntax, code.Cancellation).Type;

    public int? NumberOf(SyntaxNode? syntax) => syntax is null ? null : ConstantOf(syntax).Value as int?;

    /// <summary>Whether a call in the expression is given a token that can be cancelled.</summary>
    public bool PassesToken(SyntaxNode expression) =>
        expression is ExpressionSyntax && Inside(expression).OfType<ArgumentSyntax>().Any(argument => IsToken(argument.Expression));

    /// <summary>As <see cref="PassesToken"/>, but an argument of no known type may be a token too.</summary>
    public bool MayPassToken(SyntaxNode expression) => PassesToken(expression)
        || Inside(expression).SelectMany(call => ArgumentsOf(call)).Any(argument => TypeOf(argument.Expression) is IErrorTypeSymbol);

    public Fate FateOf(SyntaxNode expression)
    {
        var operation = ModelOf(expression).GetOperation(expression, code.Cancellation);
        while (operation?.Parent is IConditionalAccessOperation access && access.WhenNotNull == operation)
        {
            operation = access;
        }

        return operation?.Parent switch
        {
            IExpressionStatementOperation => Fate.Dropped,
            IReturnOperation { Kind: OperationKind.Return } => Fate.Returned,
            _ => Fate.Heeded,
        };
    }

    /// <summary>Whether the expression has the same value, or one as good, whenever it is evaluated.</summary>
    public bool IsInvariant(ExpressionSyntax value) => value switch
    {
        DefaultExpressionSyntax or LiteralExpressionSyntax => true,
        BaseObjectCreationExpressionSyntax { ArgumentList.Arguments: [], Initializer: null } =>
            TypeOf(value) is { SpecialType: SpecialType.System_Object } or { IsValueType: true },
        _ => ConstantOf(value).HasValue || SymbolOf(value) is IFieldSymbol { IsStatic: true, IsReadOnly: true }
            or IPropertySymbol { IsStatic: true, Name: "Default" or "Value" or "Instance" or "Empty" },
    };

    private SemanticModel ModelOf(SyntaxNode syntax) => code.Model(syntax.SyntaxTree);

    private Optional<object?> ConstantOf(SyntaxNode syntax) => ModelOf(syntax).GetConstantValue(syntax, code.Cancellation);

    private bool IsToken(ExpressionSyntax argument) =>
        argument is not (LiteralExpressionSyntax or DefaultExpressionSyntax)
        && argument is not MemberAccessExpressionSyntax { Name.Identifier.ValueText: nameof(CancellationToken.None) }
        && ModelOf(argument).GetTypeInfo(argument, code.Cancellation).ConvertedType.Is("System.Threading.CancellationToken");
}
