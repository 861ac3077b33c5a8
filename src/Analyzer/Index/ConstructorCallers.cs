using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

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
        var unaccounted = creations.Find(creation => IsDropped(creation, type));
        return new Uses([.. nodes.Where(node => node.Refers(constructor))], unaccounted?.GetLocation());
    }

    /// <summary>The creations that may name the type, and the registrations that have a container construct it.</summary>
    public IEnumerable<SyntaxNode> NamedCreations(INamedTypeSymbol type) =>
        code.Hierarchy.MentionsOf(type).Select(CreationOf).OfType<SyntaxNode>().Concat(
            code.Registrations.Naming(type).Where(registration => registration.Implementation.Same(type)).Select(made => made.Call));

    private SyntaxNode? CreationOf(SimpleNameSyntax name) => name.Qualified().Parent as ObjectCreationExpressionSyntax
        ?? (SyntaxNode?)(Registrations.CallNaming(name) is var call && code.Registrations.ActivatedBy(call) is not null ? call : null);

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
    private bool IsDropped(SyntaxNode creation, INamedTypeSymbol type) =>
        !code.NodesAt(creation).Any(node => node.Instruction is Allocate)
        && (creation is not BaseObjectCreationExpressionSyntax || code.TypeOf(creation).Same(type));
}
