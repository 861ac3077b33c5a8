using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Index;

/// <summary>
/// The mentions of one name, sorted by the declared type of their receiver. A name such as <c>RunAsync</c> is
/// all over a program, and looking a receiver up is far cheaper than binding the body around it.
/// The mentions whose receiver cannot be looked up are bound, once, and sorted by what they mean.
/// </summary>
internal sealed class ReceiverIndex
{
    /// <summary>By the definition of the member, or by null where that does not resolve.</summary>
    private readonly ILookup<object?, SimpleNameSyntax> _untyped;

    /// <summary>By the definition of the type, then by the type itself, or again its definition if it is not exact.</summary>
    private readonly Dictionary<ISymbol, Dictionary<ISymbol, List<SimpleNameSyntax>>> _typed = new(SymbolEqualityComparer.Default);

    /// <summary>Those whose receiver has a type of a package that is missing. Only a class with such a base can be one.</summary>
    private readonly List<SimpleNameSyntax> _ofMissingTypes = [];

    public ReceiverIndex(CodeBase code, IEnumerable<SimpleNameSyntax> mentions)
    {
        var untyped = new List<SimpleNameSyntax>();
        foreach (var name in mentions.Where(Syntaxes.MayBeUse))
        {
            var receiver = ReceiverOf(name, code);
            var bucket = receiver is INamedTypeSymbol { TypeKind: not TypeKind.Error } type
                ? _typed.GetOrAdd(type.OriginalDefinition, _ => new(SymbolEqualityComparer.Default))
                    .GetOrAdd(IsExact(type) ? type : type.OriginalDefinition, _ => [])
                : receiver is IErrorTypeSymbol missing && IsOfMissingPackage(missing, code) ? _ofMissingTypes : untyped;
            bucket.Add(name);
        }

        _untyped = untyped.SelectMany(name => code.MeaningsOf(name).DefaultIfEmpty(), (name, meaning) => (name, meaning))
            .ToLookup(mention => (object?)mention.meaning?.Definition(), mention => mention.name);
    }

    /// <summary>The mentions that may be of one of the members, on an object of one of these types.</summary>
    public IEnumerable<SimpleNameSyntax> On(IEnumerable<INamedTypeSymbol> types, params IEnumerable<ISymbol> members) => types
        .SelectMany(type => type.SelfAndBases().Concat(type.AllInterfaces))
        .SelectMany(declared => _typed.Find(declared.OriginalDefinition) switch
        {
            null => [],
            var buckets when IsExact(declared) => (buckets.Find(declared) ?? []).Concat(buckets.Find(declared.OriginalDefinition) ?? []),
            var buckets => buckets.Values.SelectMany(bucket => bucket),
        })
        .Concat(members.Select(Symbols.Definition).Append(null).SelectMany(meaning => _untyped[meaning]))
        .Concat(types.Any(Hierarchy.HasUnresolvedBase) ? _ofMissingTypes : [])
        .Distinct();

    /// <summary>Whether the type is written out, and nothing in the program declares one of its name.</summary>
    private static bool IsOfMissingPackage(IErrorTypeSymbol type, CodeBase code) => type.Name is not ("" or "var" or "?") && type.Arity == 0
        && !code.Names.Find(type.Name).Tokens.Exists(
            token => token.Parent is BaseTypeDeclarationSyntax or TypeParameterSyntax or { Parent: NameEqualsSyntax });

    /// <summary>Whether no other instantiation of the type can hold the same objects.</summary>
    private static bool IsExact(ITypeSymbol type) =>
        type is INamedTypeSymbol { IsTupleType: false, TypeKind: not TypeKind.Error, IsNativeIntegerType: false } named
        && named.ContainingType is not { IsGenericType: true }
        && named.TypeParameters.All(parameter => parameter.Variance == VarianceKind.None) && named.TypeArguments.All(IsExact);

    /// <summary>The declared type of the object that the name is a member of; null if only binding can tell.</summary>
    public static ITypeSymbol? ReceiverOf(SimpleNameSyntax name, CodeBase code)
    {
        var receiver = name.Parent switch
        {
            _ when name.Ancestors().FirstOrDefault(outer => outer is not MemberAccessExpressionSyntax) is ExpressionColonSyntax => null,
            MemberAccessExpressionSyntax access when access.Name == name => access.Expression,
            InvocationExpressionSyntax or ArgumentSyntax or MemberAccessExpressionSyntax => name,
            _ => null,
        };
        if (receiver == name || receiver is InstanceExpressionSyntax)
        {
            return name.FirstAncestorOrSelf<TypeDeclarationSyntax>() is { } type && !name.IsInExtensionBlock()
                ? code.Model(name.SyntaxTree).GetDeclaredSymbol(type, code.Cancellation) as ITypeSymbol
                : null;
        }

        return receiver switch
        {
            IdentifierNameSyntax variable => TypeOf(variable, code),
            ObjectCreationExpressionSyntax creation => code.Model(name.SyntaxTree)
                .GetSpeculativeTypeInfo(creation.SpanStart, creation.Type, SpeculativeBindingOption.BindAsTypeOrNamespace).Type,
            _ => null,
        };
    }

    // Speculation binds the one name, and nothing around it.
    private static ITypeSymbol? TypeOf(IdentifierNameSyntax variable, CodeBase code)
    {
        var model = code.Model(variable.SyntaxTree);
        bool Inherits(TypeDeclarationSyntax type) => type.BaseList is not null
            && model.GetDeclaredSymbol(type, code.Cancellation) is not INamedTypeSymbol { BaseType.SpecialType: SpecialType.System_Object };

        if (DeclaredTypes.TypeOf(variable, Inherits) is { } written)
        {
            var inType = variable.FirstAncestorOrSelf<TypeDeclarationSyntax>()!.OpenBraceToken.SpanStart;
            return model.GetSpeculativeTypeInfo(inType, written, SpeculativeBindingOption.BindAsTypeOrNamespace).Type;
        }

        return model.GetSpeculativeSymbolInfo(variable.SpanStart, variable, SpeculativeBindingOption.BindAsExpression).Symbol switch
        {
            IFieldSymbol field => field.Type,
            IPropertySymbol property => property.Type,
            IParameterSymbol parameter => parameter.Type,
            ILocalSymbol local => local.Type,

            // A static member is no member of any object.
            INamedTypeSymbol => code.Program.Main.GetSpecialType(SpecialType.System_Void),
            _ => null,
        };
    }
}
