using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>One compilation as the model sees it. Bodies are bound and lowered when first asked for. Not thread-safe.</summary>
internal sealed class CodeBase
{
    /// <summary>Longer tuples nest, which gives their elements two names.</summary>
    public const int LongestTuple = 7;

    /// <summary>Newer compilers can bind without nullable analysis, which takes as long as binding itself.</summary>
    private static readonly System.Reflection.MethodInfo? s_getModel = Array.Find(typeof(Compilation).GetMethods(), method =>
        method.Name == nameof(Compilation.GetSemanticModel) && method.GetParameters() is [_, { ParameterType: { IsEnum: true } options }]
            && Enum.IsDefined(options, "DisableNullableAnalysis"));

    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];
    private readonly Dictionary<ISymbol, Body?> _bodies = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<ISymbol, Field> _fields = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<string, Field> _elements = [];

    public CodeBase(Compilation compilation, NameIndex names, Closure closure)
    {
        Compilation = compilation;
        Names = names;
        Hierarchy = new Hierarchy(this);
        References = new References(this);
        Boundary = new Boundary(this, closure);
        Hosting = new Hosting(this);
        Helpers = new Helpers(this);

        // Until these are bound, Roslyn visits every file each time that it asks whether a type is obsolete.
        compilation.Assembly.GetAttributes();
        compilation.SourceModule.GetAttributes();
    }

    public Compilation Compilation { get; }

    public NameIndex Names { get; }

    public Hierarchy Hierarchy { get; }

    public References References { get; }

    public Boundary Boundary { get; }

    public Hosting Hosting { get; }

    public Helpers Helpers { get; }

    public bool IsExecutable => Compilation.Options.OutputKind is OutputKind.ConsoleApplication or OutputKind.WindowsApplication or OutputKind.WindowsRuntimeApplication;

    /// <summary>The token of the request being served.</summary>
    public CancellationToken Cancellation { get; set; }

    public static string ItemName(int index) => $"Item{index + 1}";

    public SemanticModel Model(SyntaxTree tree) => _models.GetOrAdd(tree, _ =>
        (SemanticModel?)s_getModel?.Invoke(Compilation, [tree, Enum.Parse(s_getModel.GetParameters()[1].ParameterType, "DisableNullableAnalysis")])
            ?? Compilation.GetSemanticModel(tree));

    public bool Owns(ISymbol symbol) =>
        symbol.Kind != SymbolKind.ErrorType && SymbolEqualityComparer.Default.Equals(symbol.ContainingAssembly, Compilation.Assembly);

    public static Callee Callee(IMethodSymbol method, bool isVirtual) => new(method.Definition(), isVirtual && !method.IsSealed, null);

    /// <summary>The body that a call of the method runs; null if it is out of sight.</summary>
    public Body? BodyToCall(IMethodSymbol method) => BodyOf(method) is { } body && !IsInExtensionBlock(body.Syntax) ? body : null;

    // Its receiver is a parameter of the block, which is not followed.
    public static bool IsInExtensionBlock(SyntaxNode member) => member.Ancestors().OfType<TypeDeclarationSyntax>().FirstOrDefault()
        is not (null or ClassDeclarationSyntax or StructDeclarationSyntax or RecordDeclarationSyntax or InterfaceDeclarationSyntax);

    public Body? BodyOf(IMethodSymbol method) => !Owns(method) ? null : _bodies.GetOrAdd(method.Definition(), definition =>
    {
        // Lowering can ask for a helper's body, and that for this one.
        _bodies[definition] = null;
        var implementation = ((IMethodSymbol)definition).PartialImplementationPart ?? (IMethodSymbol)definition;
        return SyntaxOf(implementation) is { } syntax ? UnitLowering.Lower(this, implementation, syntax) : null;
    });

    /// <summary>The nodes of the members that run a piece of syntax: its own member, or for an initializer the constructors.</summary>
    public IEnumerable<Node> NodesAround(SyntaxNode syntax) => MembersAround(syntax).SelectMany(NodesOf);

    public IEnumerable<Node> NodesOf(IMethodSymbol? method) => method is null ? [] : BodyOf(method)?.Unit.SelectMany(body => body.Nodes) ?? [];

    public static IEnumerable<IMethodSymbol> InitializersOf(ISymbol member) =>
        member.IsStatic ? member.ContainingType.StaticConstructors : member.ContainingType.InstanceConstructors;

    public Field? FieldOf(IFieldSymbol field) => field.ContainingType switch
    {
        { IsTupleType: true, TupleElements.Length: <= LongestTuple } => Element((field.CorrespondingTupleField ?? field).Name),

        // A field that the compiler declares is used under names that cannot be searched for.
        _ => Owns(field) && !field.IsImplicitlyDeclared ? Declared(field, field.IsStatic) : null,
    };

    public Field FieldOf(IPropertySymbol auto) => Declared(auto, auto.IsStatic);

    public Field Element(string name) => _elements.GetOrAdd(name, _ => new Field(name, null, isStatic: false));

    /// <summary>Where the object keeps a parameter of its primary constructor; null for any other parameter.</summary>
    public Field? StorageOf(IParameterSymbol parameter)
    {
        if (parameter.ContainingSymbol is not IMethodSymbol { MethodKind: MethodKind.Constructor }
            || DeclarationOf(parameter) is not ParameterSyntax { Parent.Parent: TypeDeclarationSyntax type } declaration)
        {
            return null;
        }

        return type is RecordDeclarationSyntax
            ? parameter.ContainingType.GetMembers(parameter.Name).OfType<IPropertySymbol>().Where(property => DeclarationOf(property) == declaration)
                .Select(FieldOf).FirstOrDefault()
            : Declared(parameter, isStatic: false);
    }

    /// <summary>The fields that a tuple, or a record's own <c>Deconstruct</c>, is taken apart into.</summary>
    public List<(Field Field, ITypeSymbol Type)>? PositionalFields(ITypeSymbol? type, int count)
    {
        if (type is INamedTypeSymbol { IsTupleType: true, TupleElements: var elements })
        {
            return elements.Length == count && count <= LongestTuple
                ? [.. elements.Select((element, index) => (Element(ItemName(index)), element.Type))]
                : null;
        }

        if (type is not { IsRecord: true }
            || type.GetMembers(WellKnownMemberNames.DeconstructMethodName) is not [IMethodSymbol { IsImplicitlyDeclared: true } deconstruct])
        {
            return null;
        }

        var properties = deconstruct.Parameters.SelectMany(parameter => type.GetMembers(parameter.Name).OfType<IPropertySymbol>())
            .Where(property => IsAuto(property) && !property.IsOverridable()).ToList();
        return properties.Count == count && count == deconstruct.Parameters.Length
            ? properties.ConvertAll(property => (FieldOf(property), property.Type))
            : null;
    }

    public bool IsAuto(IPropertySymbol property) => Owns(property) && !property.IsAbstract && !property.IsExtern && DeclarationOf(property) switch
    {
        ParameterSyntax => true,
        PropertyDeclarationSyntax { AccessorList: { } list } declaration =>
            !declaration.Modifiers.Any(SyntaxKind.PartialKeyword) && list.Accessors.All(accessor => accessor is { Body: null, ExpressionBody: null }),
        _ => false,
    };

    public SyntaxNode? DeclarationOf(ISymbol symbol) => symbol.OriginalDefinition.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(Cancellation);

    private Field Declared(ISymbol symbol, bool isStatic) =>
        _fields.GetOrAdd(symbol.OriginalDefinition, definition => new Field(definition.Name, definition, isStatic));

    private SyntaxNode? SyntaxOf(IMethodSymbol method) => method switch
    {
        { AssociatedSymbol: IPropertySymbol property } when IsAuto(property) => DeclarationOf(property),
        { IsImplicitlyDeclared: true, Parameters: [], MethodKind: MethodKind.Constructor or MethodKind.StaticConstructor } =>
            DeclarationOf(method.ContainingType),
        _ => DeclarationOf(method) switch
        {
            BaseMethodDeclarationSyntax { Body: null, ExpressionBody: null } or AccessorDeclarationSyntax { Body: null, ExpressionBody: null } => null,
            TypeDeclarationSyntax when method.MethodKind != MethodKind.Constructor || method.IsImplicitlyDeclared => null,
            (BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax or CompilationUnitSyntax or TypeDeclarationSyntax) and var syntax => syntax,
            _ => null,
        },
    };

    private IEnumerable<IMethodSymbol?> MembersAround(SyntaxNode syntax)
    {
        var model = Model(syntax.SyntaxTree);
        foreach (var node in syntax.AncestorsAndSelf())
        {
            switch (node)
            {
                case BaseMethodDeclarationSyntax or AccessorDeclarationSyntax:
                    return [model.GetDeclaredSymbol(node, Cancellation) as IMethodSymbol];
                case ArrowExpressionClauseSyntax { Parent: BasePropertyDeclarationSyntax property }:
                    return [(model.GetDeclaredSymbol(property, Cancellation) as IPropertySymbol)?.GetMethod];
                case GlobalStatementSyntax { Parent: CompilationUnitSyntax file }:
                    return [model.GetDeclaredSymbol(file, Cancellation)];
                case EqualsValueClauseSyntax { Parent: PropertyDeclarationSyntax or VariableDeclaratorSyntax { Parent.Parent: BaseFieldDeclarationSyntax } }:
                    return model.GetDeclaredSymbol(node.Parent, Cancellation) is { } member ? InitializersOf(member) : [];
                case BaseListSyntax { Parent: TypeDeclarationSyntax type }:
                    return model.GetDeclaredSymbol(type, Cancellation)?.InstanceConstructors ?? Enumerable.Empty<IMethodSymbol>();
            }
        }

        return [];
    }
}
