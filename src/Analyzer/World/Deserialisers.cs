using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>
/// What serialisers, binders and loggers can run. Objects and types reach them by too many ways to list, so they are taken to use
/// every property that they could, and to make every class whose constructor takes only data.
/// </summary>
internal sealed class Deserialisers(CodeBase code)
{
    private static readonly Opening s_property = new(
        "is a property that a serialiser, a logger or a binding may use at any time", "make it a method, or make it internal");

    private static readonly Opening s_constructor = new("can be run by a deserialiser or a model binder");

    /// <summary>Whether the program has anything that makes data into objects of its classes.</summary>
    public bool ArePresent => Frameworks.DeserialisingWords.Any(code.Names.Has);

    public static bool IsPublicAccessor(IMethodSymbol method) =>
        method is { AssociatedSymbol: IPropertySymbol, IsStatic: false, DeclaredAccessibility: Accessibility.Public };

    public Opening? WhyRun(IMethodSymbol method) => method switch
    {
        _ when IsPublicAccessor(method) => s_property,
        { AssociatedSymbol: IPropertySymbol property } =>
            (!method.IsStatic && Frameworks.NonPublicBindingWords.Any(code.Names.Has)) || code.Lookups.MayRead(property)
                ? s_property
                : null,
        { DeclaredAccessibility: not Accessibility.Public } => null,
        { MethodKind: MethodKind.Constructor } =>
            (ArePresent && method.Parameters.All(parameter => IsData(parameter.Type))) || MayBind(method.ContainingType)
                ? s_constructor
                : null,
        _ => method.Name.StartsWith("ShouldSerialize", StringComparison.Ordinal) ? s_property : null,
    };

    /// <summary>
    /// Whether the program may be given objects of the class that it did not make: as a handler's argument, or in a property.
    /// </summary>
    public bool MayBind(INamedTypeSymbol type) => code.Hierarchy.MentionsOf(type).Exists(mention =>
        mention.Ancestors().First(outer => outer is not (TypeSyntax or TypeArgumentListSyntax or TupleElementSyntax)) switch
        {
            // A property with no setter is filled through a constructor, or by adding to its collection.
            PropertyDeclarationSyntax property =>
                IsPublic(property) || property.AttributeLists.Count > 0 || property.AccessorList?.Accessors.Count > 1,
            VariableDeclarationSyntax { Parent: FieldDeclarationSyntax stored } => IsPublic(stored) || stored.AttributeLists.Count > 0,
            ParameterSyntax { Parent.Parent: RecordDeclarationSyntax } => true,
            ParameterSyntax parameter => ArePresent && MayBeOfHandler(parameter) && !IsInjected(parameter, mention, type),

            // The class may be the element of a collection that is derived from.
            BaseTypeSyntax parent => parent.Type != mention.Written(),
            _ => false,
        });

    /// <summary>Whether a binder may store a value of its own with this setter.</summary>
    public bool MaySet(IPropertySymbol property) =>
        property.SetMethod is { } setter && IsData(property.Type) && ArePresent && WhyRun(setter) is not null;

    private static bool IsPublic(MemberDeclarationSyntax member) => member.Modifiers.Any(SyntaxKind.PublicKeyword);

    private static bool IsData(ITypeSymbol type) => type.Parts().All(part =>
        part is IArrayTypeSymbol or { IsValueType: true } or { IsRecord: true } or { SpecialType: SpecialType.System_String }
        || part.IsUnder("System.Collections", "System.Globalization")
        || part is { TypeKind: TypeKind.Class, IsAbstract: false, ContainingNamespace.Name: nameof(System) });

    private bool MayBeOfHandler(ParameterSyntax parameter) => parameter.Parent?.Parent switch
    {
        MethodDeclarationSyntax method => IsPublic(method) || IsUsedAsValue(method.Identifier),
        LocalFunctionStatementSyntax function => IsUsedAsValue(function.Identifier),
        var other => other is LambdaExpressionSyntax,
    };

    /// <summary>A handler's argument comes from the container if an attribute says so, or it has none and is a service.</summary>
    private bool IsInjected(ParameterSyntax parameter, SimpleNameSyntax mention, INamedTypeSymbol type) =>
        parameter.AttributeLists.SelectMany(list => list.Attributes).Select(attribute => attribute.Name.ToString())
            .Where(name => name.Contains("From")).ToList() is [var source, ..]
            ? source.Contains("Services")
            : mention.Written().Parent == parameter
                && code.Registrations.Naming(type).Any(made => made.Service.Key is null && made.Service.Type.Same(type));

    private bool IsUsedAsValue(SyntaxToken function) =>
        code.Names.Find(function.ValueText).Names.Any(name => name.Call() is null && name.MayBeUse());
}
