using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.Settings;

/// <summary>Declarations and mentions of symbols, bound on demand, starting from a model that the host already has.</summary>
internal sealed class SourceView(SourceProgram program, NameIndex names, CancellationToken cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];

    public IOperation? Bind(SyntaxNode node)
    {
        // Parentheses and the null-forgiving operator have no operation of their own.
        while (IsTransparent(node))
        {
            node = node.ChildNodes().Single();
        }

        return ModelOf(node.SyntaxTree).GetOperation(node, cancellation);
    }

    /// <summary>Null for a symbol of another project, which an editor also shows as source.</summary>
    public SyntaxNode? DeclarationOf(ISymbol? symbol) =>
        symbol?.DeclaringSyntaxReferences is [var reference] && program.Contains(symbol.ContainingAssembly)
            ? reference.GetSyntax(cancellation)
            : null;

    /// <summary>The block or expression that a call of the method surely runs.</summary>
    public SyntaxNode? BodyOf(IMethodSymbol? method) => method is null || IsDispatched(method) ? null : DeclarationOf(method) switch
    {
        MethodDeclarationSyntax declaration => (SyntaxNode?)declaration.Body ?? declaration.ExpressionBody?.Expression,
        LocalFunctionStatementSyntax declaration => (SyntaxNode?)declaration.Body ?? declaration.ExpressionBody?.Expression,
        AccessorDeclarationSyntax declaration => (SyntaxNode?)declaration.Body ?? declaration.ExpressionBody?.Expression,
        ArrowExpressionClauseSyntax arrow => arrow.Expression,
        _ => null,
    };

    public bool IsAutoProperty(IPropertySymbol property) =>
        !IsDispatched(property)
        && DeclarationOf(property) is PropertyDeclarationSyntax { AccessorList.Accessors: var accessors } declaration
        && !declaration.Modifiers.Any(SyntaxKind.PartialKeyword)
        && accessors.All(accessor => accessor is { Body: null, ExpressionBody: null });

    /// <summary>
    /// True when every use of the symbol spells its name in this compilation. An instance member must be
    /// private, since an interface or a configuration binder can reach any other.
    /// </summary>
    public bool IsClosed(ISymbol symbol) => symbol switch
    {
        _ when IsLocal(symbol) => true,
        IMethodSymbol { MethodKind: not MethodKind.Ordinary } => false,
        IPropertySymbol { ExplicitInterfaceImplementations.IsEmpty: false } => false,
        { DeclaredAccessibility: Accessibility.Private } => true,
        _ => symbol.IsStatic && symbol.ContainingType.AllInterfaces.IsEmpty && !IsVisibleOutside(symbol),
    };

    /// <summary>The expressions that name the symbol, with their qualifiers.</summary>
    public IEnumerable<ExpressionSyntax> MentionsOf(ISymbol symbol) =>
        from token in names.Find(symbol.Name).Tokens
        where token.Parent is SimpleNameSyntax { Parent: not NameColonSyntax } && InScope(token.GetLocation(), symbol)
        let name = (SimpleNameSyntax)token.Parent!
        let info = ModelOf(name.SyntaxTree).GetSymbolInfo(name, cancellation)
        where info.CandidateSymbols.Append(info.Symbol).Any(found => SymbolEqualityComparer.Default.Equals(DefinitionOf(found), symbol))
        select name.Parent is MemberAccessExpressionSyntax access && access.Name == name ? access : (ExpressionSyntax)name;

    /// <summary>A place that <c>#if</c> turns off and that may name the symbol.</summary>
    public Location? DisabledMentionOf(ISymbol symbol) => names.Find(symbol.Name).Disabled.FirstOrDefault(place => InScope(place, symbol));

    public static Location? ConditionalDirectiveIn(SyntaxNode node)
    {
        var trivia = node.ContainsDirectives ? node.DescendantTrivia(node.Span) : [];
        return trivia.FirstOrDefault(piece => node.Span.Contains(piece.Span) && IsConditional(piece)).GetStructure()?.GetLocation();
    }

    public static bool IsConditional(SyntaxTrivia trivia) =>
        trivia.GetStructure() is BranchingDirectiveTriviaSyntax or EndIfDirectiveTriviaSyntax;

    private static ISymbol? DefinitionOf(ISymbol? symbol) => ((symbol as IMethodSymbol)?.ReducedFrom ?? symbol)?.OriginalDefinition;

    private static bool IsTransparent(SyntaxNode node) =>
        node.Kind() is SyntaxKind.ParenthesizedExpression or SyntaxKind.SuppressNullableWarningExpression;

    private static bool IsLocal(ISymbol symbol) =>
        symbol is ILocalSymbol or IParameterSymbol or IMethodSymbol { MethodKind: MethodKind.LocalFunction };

    private static bool IsDispatched(ISymbol member) => member.IsVirtual || member.IsAbstract || member.IsOverride;

    private bool IsVisibleOutside(ISymbol member)
    {
        var isPublic = true;
        for (var symbol = member; symbol is not INamespaceSymbol; symbol = symbol.ContainingSymbol)
        {
            if (symbol.DeclaredAccessibility == Accessibility.Private)
            {
                return false;
            }

            isPublic &= symbol.DeclaredAccessibility is not (Accessibility.Internal or Accessibility.ProtectedAndInternal);
        }

        var isLibrary = !program.IsExecutable;
        var hasFriends = member.ContainingAssembly.GetAttributes()
            .Any(attribute => attribute.AttributeClass?.Name == "InternalsVisibleToAttribute");
        return (isPublic && isLibrary) || hasFriends;
    }

    // Names such as "options" are everywhere, and binding a mention binds the whole body around it.
    private bool InScope(Location place, ISymbol symbol)
    {
        if (IsLocal(symbol))
        {
            var member = DeclarationOf(symbol)?.FirstAncestorOrSelf<MemberDeclarationSyntax>();
            var scope = member is GlobalStatementSyntax ? member.Parent : member;

            // Text that is turned off just above a member is in its trivia, but above a top-level statement it is more statements.
            return Encloses(scope, place) && (scope is CompilationUnitSyntax || scope!.Span.Contains(place.SourceSpan));
        }

        return symbol.DeclaredAccessibility != Accessibility.Private
            || symbol.ContainingType.DeclaringSyntaxReferences.Any(part => Encloses(part.GetSyntax(cancellation), place));
    }

    private static bool Encloses(SyntaxNode? scope, Location place) =>
        scope is not null && scope.SyntaxTree == place.SourceTree && scope.FullSpan.Contains(place.SourceSpan);

    private SemanticModel ModelOf(SyntaxTree tree) =>
        _models.TryGetValue(tree, out var model) ? model : _models[tree] = program.CompilationOf(tree).GetSemanticModel(tree);
}
