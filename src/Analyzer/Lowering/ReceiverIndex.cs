using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// The mentions of one name, sorted by the declared type of their receiver. A name such as <c>RunAsync</c> is
/// all over a program, and looking a receiver up is far cheaper than binding the body around it.
/// </summary>
internal sealed class ReceiverIndex
{
    private readonly List<SimpleNameSyntax> _untyped = [];

    /// <summary>By the definition of the type, then by the type itself, or again its definition if it is not exact.</summary>
    private readonly Dictionary<ISymbol, Dictionary<ISymbol, List<SimpleNameSyntax>>> _typed = new(SymbolEqualityComparer.Default);

    public ReceiverIndex(CodeBase code, IEnumerable<SimpleNameSyntax> mentions)
    {
        foreach (var name in mentions)
        {
            var bucket = ReceiverOf(name, code) is INamedTypeSymbol { TypeKind: not TypeKind.Error } type
                ? _typed.GetOrAdd(type.OriginalDefinition, _ => new(SymbolEqualityComparer.Default))
                    .GetOrAdd(IsExact(type) ? type : type.OriginalDefinition, _ => [])
                : _untyped;
            bucket.Add(name);
        }
    }

    /// <summary>The mentions whose receiver can be an object of one of these types.</summary>
    public IEnumerable<SimpleNameSyntax> On(IEnumerable<INamedTypeSymbol> types) => types
        .SelectMany(type => type.SelfAndBases().Concat(type.AllInterfaces))
        .SelectMany(declared => _typed.Find(declared.OriginalDefinition) switch
        {
            null => [],
            var buckets when IsExact(declared) => (buckets.Find(declared) ?? []).Concat(buckets.Find(declared.OriginalDefinition) ?? []),
            var buckets => buckets.Values.SelectMany(bucket => bucket),
        })
        .Concat(_untyped)
        .Distinct();

    /// <summary>Whether no other instantiation of the type can hold the same objects.</summary>
    private static bool IsExact(ITypeSymbol type) =>
        type is INamedTypeSymbol { IsTupleType: false, TypeKind: not TypeKind.Error, IsNativeIntegerType: false } named
        && named.ContainingType is not { IsGenericType: true }
        && named.TypeParameters.All(parameter => parameter.Variance == VarianceKind.None) && named.TypeArguments.All(IsExact);

    private static ITypeSymbol? ReceiverOf(SimpleNameSyntax name, CodeBase code)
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

        return receiver is IdentifierNameSyntax variable ? TypeOf(variable, code) : null;
    }

    // Speculation binds the one name, and nothing around it.
    private static ITypeSymbol? TypeOf(IdentifierNameSyntax variable, CodeBase code)
    {
        var model = code.Model(variable.SyntaxTree);
        bool Inherits(TypeDeclarationSyntax type) => type.BaseList is not null
            && model.GetDeclaredSymbol(type, code.Cancellation) is not INamedTypeSymbol { BaseType.SpecialType: SpecialType.System_Object };

        if (Declarations.TypeOf(variable, Inherits) is { } written)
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
            INamedTypeSymbol => code.Compilation.GetSpecialType(SpecialType.System_Void),
            _ => null,
        };
    }
}
