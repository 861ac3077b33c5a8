using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>The methods that a framework is documented to run concurrently. Two runs of one are evidence of an overlap.</summary>
internal sealed class Endpoints(CodeBase code)
{
    private readonly Dictionary<Body, string?> _kinds = [];

    /// <summary>What kind of endpoint the body is, such as "a controller action"; null if it is none.</summary>
    public string? KindOf(Body body) => body.Parent is not null ? null : _kinds.GetOrAdd(body, _ =>
        KindOf(body.Method) ?? (HandlesRequest(body.Method) ? "the handler of a message that requests send" : null));

    private static string? KindOf(IMethodSymbol method)
    {
        if (method is not { IsStatic: false, MethodKind: MethodKind.Ordinary }
            || (method.DeclaredAccessibility != Accessibility.Public && !method.IsOverride)
            || method.Name.StartsWith(nameof(IDisposable.Dispose), StringComparison.Ordinal)
            || method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "NonActionAttribute"))
        {
            return null;
        }

        return Frameworks.ConcurrentMethods.FirstOrDefault(row =>
            (row.Bases is null || method.ContainingType.BaseType.SelfAndBases().Any(parent =>
                parent.DeclaringSyntaxReferences.IsEmpty && Lists(row.Bases, parent.Name)))
            && (row.Names is null || Lists(row.Names, method.Name))
            && (row.Parameter is null || method.Parameters.Any(parameter => parameter.Type.Name == row.Parameter)))?.What;
    }

    private static bool Lists(string names, string name) => names.Split(' ').Any(listed =>
        listed.EndsWith("*", StringComparison.Ordinal) ? name.StartsWith(listed.TrimEnd('*'), StringComparison.Ordinal) : listed == name);

    /// <summary>Whether a mediator calls the method for a type of message that an endpoint makes or is given.</summary>
    private bool HandlesRequest(IMethodSymbol method) =>
        method is { Name: "Handle" or "HandleAsync", Parameters: [{ Type: INamedTypeSymbol message }, ..] } && code.Owns(message)
        && method.ContainingType.AllInterfaces.Append(method.ContainingType.BaseType)
            .Any(contract => contract is not null && !code.Owns(contract) && Frameworks.MessageHandlers.Contains(contract.Name))
        && code.Hierarchy.MentionsOf(message).Exists(IsInEndpoint);

    private bool IsInEndpoint(SyntaxNode mention) => mention.Ancestors().Any(outer => outer switch
    {
        MethodDeclarationSyntax method => code.Model(outer.SyntaxTree).GetDeclaredSymbol(method, code.Cancellation) is IMethodSymbol declared
            && KindOf(declared) is not null,
        LambdaExpressionSyntax { Parent.Parent.Parent: { } call } => code.Callbacks.At(call) is { Handler: not null },
        _ => false,
    });
}
