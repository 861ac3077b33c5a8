using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Index;

/// <summary>The one <see cref="Field"/> that stands for each piece of storage in an object.</summary>
internal sealed class Fields(CodeBase code)
{
    /// <summary>Longer tuples nest, which gives their elements two names.</summary>
    public const int LongestTuple = 7;

    private readonly Dictionary<ISymbol, Field> _declared = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<string, Field> _elements = [];

    public static string ItemName(int index) => $"Item{index + 1}";

    public Field? Of(IFieldSymbol field) => field.ContainingType switch
    {
        { IsTupleType: true, TupleElements.Length: <= LongestTuple } => Element((field.CorrespondingTupleField ?? field).Name),

        _ when field.AssociatedSymbol is IEventSymbol declared => Of(declared),
        _ when field.AssociatedSymbol is IPropertySymbol property => BackingOf(property),

        // A field that the compiler declares is used under names that cannot be searched for.
        _ => code.Owns(field) && !field.IsImplicitlyDeclared ? Declared(field) : null,
    };

    public Field Of(IPropertySymbol auto) => Declared(auto);

    /// <summary>
    /// Where an event keeps its handlers. Null if adding one can run code of the program, or if a generator or a weaver
    /// may raise the event, as they do <c>PropertyChanged</c>.
    /// </summary>
    public Field? Of(IEventSymbol declared) =>
        code.Owns(declared) && declared is { IsExtern: false, ContainingType.TypeKind: TypeKind.Class } && !declared.IsOverridable()
        && code.DeclarationOf(declared) is { Parent.Parent: EventFieldDeclarationSyntax } && !declared.ContainingType.IsPartial()
        && declared.Name is not ("PropertyChanged" or "PropertyChanging")
            ? Declared(declared)
            : null;

    /// <summary>What the keyword <c>field</c> means in a property, if each of its accessors is written out.</summary>
    public Field? BackingOf(IPropertySymbol property) =>
        code.Owns(property) && code.DeclarationOf(property) is PropertyDeclarationSyntax declaration
        && declaration.AccessorList?.Accessors.Any(accessor => accessor is { Body: null, ExpressionBody: null }) is not true
        && declaration.DescendantNodes().Any(IsFieldKeyword)
        && property.ContainingType.GetMembers().OfType<IFieldSymbol>()
            .FirstOrDefault(field => property.Same(field.AssociatedSymbol)) is { } backing
            ? _declared.GetOrAdd(backing.OriginalDefinition, definition => new Field(property.Name, definition, definition.IsStatic))
            : null;

    /// <summary>Where the object keeps a parameter of its primary constructor; null for any other parameter.</summary>
    public Field? Of(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.Constructor }
            || code.DeclarationOf(parameter) is not ParameterSyntax { Parent.Parent: TypeDeclarationSyntax type } declaration)
        {
            return null;
        }

        if (type is not RecordDeclarationSyntax)
        {
            return Declared(parameter);
        }

        var properties = parameter.ContainingType.GetMembers(parameter.Name).OfType<IPropertySymbol>();
        return properties.Where(property => code.DeclarationOf(property) == declaration).Select(Of).FirstOrDefault();
    }

    /// <summary>An element of a tuple or of an anonymous object.</summary>
    public Field Element(string name) => _elements.GetOrAdd(name, _ => new Field(name, null, isStatic: false));

    /// <summary>The fields that a tuple, or a record's own <c>Deconstruct</c>, is taken apart into.</summary>
    public List<(Field Field, ITypeSymbol Type)>? Positional(ITypeSymbol? type, int count)
    {
        if (type is INamedTypeSymbol { IsTupleType: true, TupleElements: var elements })
        {
            return elements.Length == count && count <= LongestTuple
                ? [.. elements.Select((element, index) => (Element(ItemName(index)), element.Type))]
                : null;
        }

        if (type is not { IsRecord: true }
            || type.GetMembers(WellKnownMemberNames.DeconstructMethodName) is not [IMethodSymbol { IsImplicitlyDeclared: true } own])
        {
            return null;
        }

        var properties = own.Parameters.SelectMany(parameter => type.GetMembers(parameter.Name).OfType<IPropertySymbol>())
            .Where(property => IsAuto(property) && !property.IsOverridable())
            .ToList();
        return properties.Count == count && count == own.Parameters.Length
            ? properties.ConvertAll(property => (Of(property), property.Type))
            : null;
    }

    public bool IsAuto(IPropertySymbol property) =>
        code.Owns(property) && !property.IsAbstract && !property.IsExtern && code.DeclarationOf(property) switch
        {
            ParameterSyntax => true,
            PropertyDeclarationSyntax { AccessorList: { } list } declaration => !declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
                && list.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null }),
            _ => false,
        };

    // The oldest supported compiler has no name for this syntax.
    private static bool IsFieldKeyword(SyntaxNode node) =>
        node is ExpressionSyntax and not NameSyntax && node.Kind().ToString() == "FieldExpression";

    private Field Declared(ISymbol symbol) =>
        _declared.GetOrAdd(symbol.OriginalDefinition, definition => new Field(definition.Name, definition, definition.IsStatic));
}
