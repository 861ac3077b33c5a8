using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.CodeFixes.Editing;

/// <summary>The shortest way to name a type at a creation call that means the same in every build.</summary>
/// <param name="Imports">The using directive that the name needs, if any.</param>
internal sealed record TypeName(string Text, IReadOnlyList<Edit> Imports)
{
    /// <summary>Null when a build lacks the type, or other declarations hide its every spelling.</summary>
    public static TypeName? Of(Func<Compilation, INamedTypeSymbol?> find, Creation creation)
    {
        var at = creation.Syntax;
        var builds = creation.Builds.Select(build => (build.Model, Type: find(build.Model.Compilation)!)).ToList();
        if (builds.Any(build => build.Type is null))
        {
            return null;
        }

        var (model, type) = builds[0];
        var alias = model.LookupNamespacesAndTypes(at.SpanStart).OfType<IAliasSymbol>()
            .FirstOrDefault(candidate => SymbolEqualityComparer.Default.Equals(candidate.Target, type));
        return Spelled(type.Name)
            ?? Spelled(alias?.Name)
            ?? Imported()
            ?? Spelled(type.ToDisplayString())
            ?? Spelled(type.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat));

        TypeName? Spelled(string? text) =>
            text is not null && builds.All(build => Means(text, build.Type, build.Model, at.SpanStart)) ? new(text, []) : null;

        TypeName? Imported() =>
            builds.All(build => CanImport(build.Type, build.Model, at.SpanStart))
            && UsingDirective.Add(type.ContainingNamespace, at) is { } directive
                ? new(type.Name, [directive])
                : null;
    }

    private static bool Means(string text, INamedTypeSymbol type, SemanticModel model, int position)
    {
        var name = SyntaxFactory.ParseName(text);
        var bound = model.GetSpeculativeSymbolInfo(position, name, SpeculativeBindingOption.BindAsTypeOrNamespace).Symbol;

        // In an expression, a variable or a member also hides the first part of a name.
        var namesakes = model.LookupSymbols(position, name: name.GetFirstToken().ValueText);
        return SymbolEqualityComparer.Default.Equals(bound, type)
            && namesakes.All(symbol => symbol is INamespaceOrTypeSymbol or IAliasSymbol);
    }

    /// <summary>True when importing the type's namespace makes its name mean it, and changes no other name in the file.</summary>
    private static bool CanImport(INamedTypeSymbol type, SemanticModel model, int position) =>
        model.LookupSymbols(position, name: type.Name).IsEmpty
        && Means(type.ToDisplayString(), type, model, position)
        && model.Compilation.GetCompilationNamespace(type.ContainingNamespace)!.GetTypeMembers()
            .Where(member => model.IsAccessible(position, member))
            .SelectMany(NamesImportedWith)
            .Select(name => NameIndex.Find(name, [model.SyntaxTree]))
            .All(mentions => mentions.Disabled.Count == 0 && mentions.Tokens.All(token => IsUnaffected(token, model)));

    private static IEnumerable<string> NamesImportedWith(INamedTypeSymbol type) => type.GetMembers()
        .Where(member => member is IMethodSymbol { IsExtensionMethod: true })
        .Append(type)
        .Select(symbol => symbol.Name);

    // The last part of a qualified type name does not depend on what is imported.
    private static bool IsUnaffected(SyntaxToken token, SemanticModel model) =>
        token.Parent is SimpleNameSyntax name && name.Parent switch
        {
            QualifiedNameSyntax qualified => qualified.Right == name,
            MemberAccessExpressionSyntax access => access.Name == name && model.GetSymbolInfo(name).Symbol is INamedTypeSymbol,
            _ => false,
        };
}
