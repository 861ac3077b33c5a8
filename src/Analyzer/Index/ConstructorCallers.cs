using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Index;

/// <summary>Finds who calls a constructor: a <c>new</c> with or without the type's name, a registration, or another constructor.</summary>
internal sealed class ConstructorCallers(CodeBase code)
{
    /// <summary>Every <c>new(…)</c>, by the type that is written beside it; null where there is none.</summary>
    private ILookup<SyntaxNode?, BaseObjectCreationExpressionSyntax> TargetTyped =>
        field ??= code.Names.TargetTypedCreations.ToLookup(DeclaredType, creation => (BaseObjectCreationExpressionSyntax)creation);

    public Uses Callers(IMethodSymbol constructor)
    {
        var type = constructor.ContainingType;
        var creations = NamedCreations(type).Concat(UnnamedCreations(constructor)).ToList();
        var chaining = code.Hierarchy.DirectSubtypes(type).Prepend(type).SelectMany(owner => owner.InstanceConstructors);
        var nodes = creations.SelectMany(code.NodesAt).Concat(chaining.SelectMany(code.NodesOf)).Distinct();
        var unaccounted = creations.OfType<BaseObjectCreationExpressionSyntax>().FirstOrDefault(creation => IsDropped(creation, type));
        return new Uses([.. nodes.Where(node => node.Refers(constructor))], unaccounted?.GetLocation());
    }

    /// <summary>The creations and registrations that may name the type. Nothing is bound.</summary>
    public IEnumerable<SyntaxNode> NamedCreations(INamedTypeSymbol type) =>
        code.Hierarchy.MentionsOf(type).Select(name => CreationOf(name) ?? RegistrationOf(name)).OfType<SyntaxNode>();

    private static InvocationExpressionSyntax? RegistrationOf(SimpleNameSyntax name) =>
        name.FirstAncestorOrSelf<TypeArgumentListSyntax>()?.Parent is GenericNameSyntax method
        && method.Identifier.ValueText is "AddSingleton" or "TryAddSingleton" or "AddHostedService"
            ? method.Call()
            : null;

    private static SyntaxNode? CreationOf(SimpleNameSyntax name) => name.Qualified().Parent as ObjectCreationExpressionSyntax;

    private static SyntaxNode? DeclaredType(ImplicitObjectCreationExpressionSyntax creation) => creation.Parent switch
    {
        EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax variable } } => variable.Type,
        EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax property } => property.Type,
        ArrowExpressionClauseSyntax { Parent: PropertyDeclarationSyntax property } => property.Type,
        ArrowExpressionClauseSyntax { Parent: MethodDeclarationSyntax method } => method.ReturnType,
        _ => null,
    };

    /// <summary>The <c>new(…)</c> expressions that syntax alone cannot tell from a call of the constructor.</summary>
    private IEnumerable<BaseObjectCreationExpressionSyntax> UnnamedCreations(IMethodSymbol constructor) =>
        code.Hierarchy.MentionsOf(constructor.ContainingType)
            .SelectMany(name => name.AncestorsAndSelf().TakeWhile(node => node is TypeSyntax or TypeArgumentListSyntax))
            .Append(null)
            .SelectMany(declared => TargetTyped[declared])
            .Where(creation => constructor.Accepts(creation.ArgumentList!.Arguments.Count));

    /// <summary>Whether it makes an object of the type, and no node says so.</summary>
    private bool IsDropped(BaseObjectCreationExpressionSyntax creation, INamedTypeSymbol type) =>
        !code.NodesAt(creation).Any(node => node.Instruction is Allocate)
        && code.Model(creation.SyntaxTree).GetTypeInfo(creation, code.Cancellation).Type.Same(type);
}
