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
            ArePresent && (method.Parameters.All(parameter => IsData(parameter.Type)) || MayBind(method.ContainingType))
                ? s_constructor
                : null,
        _ => method.Name.StartsWith("ShouldSerialize", StringComparison.Ordinal) ? s_property : null,
    };

    /// <summary>
    /// Whether the program may be given objects of the class that it did not make: as a handler's argument, or in a property.
    /// </summary>
    public bool MayBind(INamedTypeSymbol type) =>
        ArePresent && code.Hierarchy.MentionsOf(type).Exists(IsOfArgumentOrProperty) && !code.Registrations.Naming(type).Any();

    /// <summary>Whether a binder may store a value of its own with this setter.</summary>
    public bool MaySet(IPropertySymbol property) =>
        property.SetMethod is { } setter && IsData(property.Type) && ArePresent && WhyRun(setter) is not null;

    private static bool IsPublic(MemberDeclarationSyntax member) => member.Modifiers.Any(SyntaxKind.PublicKeyword);

    private static bool IsData(ITypeSymbol type) => type.Parts().All(part =>
        part is IArrayTypeSymbol or { IsValueType: true } or { IsRecord: true } or { SpecialType: SpecialType.System_String }
        || part.IsUnder("System.Collections"));

    private bool IsOfArgumentOrProperty(SimpleNameSyntax mention) =>
        mention.Ancestors().FirstOrDefault(outer => outer is not (TypeSyntax or TypeArgumentListSyntax)) switch
        {
            // A property with no setter is filled through a constructor, or by adding to its collection.
            PropertyDeclarationSyntax property => property.AccessorList?.Accessors.Count > (IsPublic(property) ? 0 : 1),
            VariableDeclarationSyntax { Parent: FieldDeclarationSyntax declared } => IsPublic(declared) && code.Names.Has("IncludeFields"),
            ParameterSyntax { Parent.Parent: MethodDeclarationSyntax method } => IsPublic(method) || IsUsedAsValue(method.Identifier),
            ParameterSyntax { Parent.Parent: LocalFunctionStatementSyntax function } => IsUsedAsValue(function.Identifier),
            ParameterSyntax { Parent.Parent: LambdaExpressionSyntax or RecordDeclarationSyntax } => true,
            _ => false,
        };

    private bool IsUsedAsValue(SyntaxToken function) =>
        code.Names.Find(function.ValueText).Names.Any(name => name.Call() is null && name.MayBeUse());
}
