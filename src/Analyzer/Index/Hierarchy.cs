using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Index;

/// <summary>Subtypes and virtual dispatch among the types of the compilation, found by name.</summary>
internal sealed class Hierarchy(CodeBase code)
{
    private readonly Dictionary<ISymbol, List<SimpleNameSyntax>> _mentions = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, List<INamedTypeSymbol>> _families = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<(INamedTypeSymbol, IMethodSymbol), List<IMethodSymbol>> _targets = [];

    /// <summary>The names that may stand for the type, its aliases included. Nothing is bound.</summary>
    public List<SimpleNameSyntax> MentionsOf(INamedTypeSymbol type) =>
        _mentions.GetOrAdd(type.OriginalDefinition, _ => [.. code.Names.Find(type.Name).Names.Reach(MentionsOfAlias)]);

    /// <summary>The type and every type of the compilation that derives from it or implements it.</summary>
    public List<INamedTypeSymbol> Family(INamedTypeSymbol type) => _families.GetOrAdd(type.OriginalDefinition, _ =>
        [.. new[] { type.OriginalDefinition }.Reach<INamedTypeSymbol>(DirectSubtypes, SymbolEqualityComparer.Default)]);

    public IEnumerable<INamedTypeSymbol> DirectSubtypes(INamedTypeSymbol type) => type.IsSealed ? [] :
        from name in MentionsOf(type)
        let declaration = name.FirstAncestorOrSelf<BaseListSyntax>()?.Parent as TypeDeclarationSyntax
        where declaration is not null
        let subtype = code.Model(declaration.SyntaxTree).GetDeclaredSymbol(declaration, code.Cancellation)
        where subtype is not null && (type.Same(subtype.BaseType) || subtype.Interfaces.Any(type.Same))
        select subtype;

    /// <summary>What a virtual call of the method runs on an object of exactly this type. Empty if it has no such method.</summary>
    public static IEnumerable<IMethodSymbol> Resolve(INamedTypeSymbol type, IMethodSymbol method)
    {
        static bool IsInInterface(IMethodSymbol member) => member.ContainingType.TypeKind == TypeKind.Interface;
        IMethodSymbol? MostDerived(IMethodSymbol slot) => type.SelfAndBases()
            .SelectMany(owner => owner.GetMembers(slot.Name))
            .OfType<IMethodSymbol>()
            .FirstOrDefault(candidate => candidate.SelfAndOverridden().Any(slot.Same));

        var slots = !IsInInterface(method) ? [method] : type.AllInterfaces.Where(method.ContainingType.Same)
            .SelectMany(contract => contract.GetMembers(method.Name))
            .Where(method.Same)
            .Select(member => type.FindImplementationForInterfaceMember(member) as IMethodSymbol ?? method);
        var targets = slots.Select(slot => MostDerived(slot) ?? (IsInInterface(slot) ? slot : null));
        return targets.OfType<IMethodSymbol>().Select(Symbols.Definition);
    }

    /// <summary>What a virtual call of the method can run on this type or a subtype in sight.</summary>
    public List<IMethodSymbol> Targets(INamedTypeSymbol type, IMethodSymbol method) =>
        _targets.GetOrAdd((type.OriginalDefinition, method), _ => Family(type)
            .SelectMany(member => Resolve(member, method))
            .Where(target => !target.IsAbstract)
            .Distinct<IMethodSymbol>(SymbolEqualityComparer.Default)
            .ToList());

    /// <summary>Whether the type may have a version of the method that unresolved names keep <see cref="Resolve"/> from finding.</summary>
    public static bool MayHide(INamedTypeSymbol type, IMethodSymbol method) =>
        (!type.IsAbstract && Resolve(type, method).Any(target => target.IsAbstract))
        || type.SelfAndBases().SelectMany(owner => owner.GetMembers(method.Name)).OfType<IMethodSymbol>().Any(OverridesUnresolved);

    public static bool HasUnresolvedBase(INamedTypeSymbol type) =>
        type.SelfAndBases().Concat(type.AllInterfaces).Any(parent => parent.TypeKind == TypeKind.Error);

    /// <summary>Whether the method may override or implement one that unresolved names keep <see cref="Slots"/> from finding.</summary>
    public bool HasUnresolvedSlot(IMethodSymbol method)
    {
        bool LacksNamesake(INamedTypeSymbol type) => !type.IsAbstract && type.AllInterfaces
            .SelectMany(contract => contract.GetMembers(method.Name))
            .Any(member => type.FindImplementationForInterfaceMember(member) is null);

        return method switch
        {
            { MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } => false,
            _ when method.Name.Contains(".") => method.ExplicitInterfaceImplementations.IsEmpty,
            { IsStatic: true } => false,
            _ => OverridesUnresolved(method) || (method.DeclaredAccessibility == Accessibility.Public
                && Family(method.ContainingType).Exists(type => HasUnresolvedBase(type) || LacksNamesake(type))),
        };
    }

    /// <summary>The other methods through which a virtual call can reach this one.</summary>
    public IEnumerable<IMethodSymbol> Slots(IMethodSymbol method)
    {
        var overridden = method.SelfAndOverridden().ToList();
        var implemented = method.DeclaredAccessibility != Accessibility.Public ? [] :
            from type in Family(method.ContainingType)
            from contract in type.AllInterfaces
            from member in contract.GetMembers(method.Name).OfType<IMethodSymbol>()
            where overridden.Any(candidate => candidate.Same(type.FindImplementationForInterfaceMember(member)))
            select member;
        return overridden.Skip(1).Concat(method.ExplicitInterfaceImplementations).Concat(implemented)
            .Select(slot => slot.Definition()).Distinct<IMethodSymbol>(SymbolEqualityComparer.Default);
    }

    /// <summary>Whether the type, or a relative of it, calls <c>MemberwiseClone</c>.</summary>
    public bool IsCloned(INamedTypeSymbol type) => code.Names.Find(nameof(MemberwiseClone)).Names
        .Select(name => name.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.ValueText)
        .Any(cloner => Family(type).SelectMany(Symbols.SelfAndBases).Any(relative => relative.Name == cloner));

    /// <summary>Whether copying a record of this type can run code that somebody wrote.</summary>
    public bool HasCopyConstructor(INamedTypeSymbol type) => !code.Owns(type) || Family(type).SelectMany(Symbols.SelfAndBases)
        .SelectMany(owner => owner.InstanceConstructors)
        .Any(constructor => !constructor.IsImplicitlyDeclared && constructor.TakesOwnType());

    private static bool OverridesUnresolved(IMethodSymbol method) => method is { IsOverride: true, OverriddenMethod: null };

    private IEnumerable<SimpleNameSyntax> MentionsOfAlias(SimpleNameSyntax name) =>
        name.FirstAncestorOrSelf<UsingDirectiveSyntax>()?.Alias is { } alias ? code.Names.Find(alias.Name.Identifier.ValueText).Names : [];
}
