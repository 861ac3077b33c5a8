using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// The classes that the program may come to have as <see cref="Type"/> values without naming them: by a scan, by name, from an
/// object, or from another type's members. Those values are not followed, so each source stands for all that it could give.
/// </summary>
internal sealed class TypeValues(CodeBase code)
{
    private const int MostCopies = 32;

    private static readonly string[] s_navigations =
    [
        "GetNestedTypes", "DeclaredNestedTypes", "PropertyType", "FieldType", "ParameterType", "ReturnType", "GetGenericArguments",
        "GenericTypeArguments", "GetElementType", "DeclaringType",
    ];

    private static readonly string[] s_searchesByName = ["GetType", "GetNestedType", "CreateInstance", "CreateInstanceFrom"];

    private readonly Dictionary<ExpressionSyntax, List<ExpressionSyntax?>> _sources = [];

    /// <summary>For each scan, the types whose subtypes it keeps; null if it may keep any class.</summary>
    private List<List<ITypeSymbol>?> Scans => field ??= code.Frameworks.Uses(Role.ScansAssembly).ConvertAll(new ScanFilters(code).Of);

    /// <summary>The declared types of the objects whose <c>GetType()</c> is kept.</summary>
    private List<ITypeSymbol?> Asked => field ??= [.. code.Names.Find(nameof(GetType)).Names.Where(KeepsType).Select(ReceiverOf)];

    /// <summary>The text of each name by which a type is looked up; null where that is not a constant.</summary>
    private List<string?> Searched => field ??=
    [
        .. from name in s_searchesByName.SelectMany(search => code.Names.Find(search).Names)
           where name.Call() is not { ArgumentList.Arguments: [] } && code.Lookups.IsReflection(name)
           from text in name.Call()?.ArgumentList.Arguments.Select(argument => argument.Expression)
               .Where(argument => code.TypeOf(argument) is { SpecialType: SpecialType.System_String }).DefaultIfEmpty().Reverse().Take(1)
               ?? [name]
           where text is not null
           select Lookups.TextOf(text),
    ];

    /// <summary>Whether an object that is declared with one type may be of the class.</summary>
    public static bool MayBeOf(ITypeSymbol? declared, INamedTypeSymbol type) => declared switch
    {
        ITypeParameterSymbol parameter => (type.IsValueType || !parameter.HasValueTypeConstraint)
            && parameter.ConstraintTypes.All(bound => bound is ITypeParameterSymbol || MayBeOf(bound, type)),
        INamedTypeSymbol { TypeKind: TypeKind.Error } => Hierarchy.HasUnresolvedBase(type) || !declared.IsClosed(),
        INamedTypeSymbol => type.SelfAndBases().Concat(type.AllInterfaces).Any(declared.Same),
        _ => declared is not IArrayTypeSymbol,
    };

    public bool MayBeScanned(INamedTypeSymbol type) => Scans.Exists(filter => filter?.Exists(kept => MayBeOf(kept, type)) != false);

    public bool MayHave(INamedTypeSymbol type) => MayBeScanned(type)
        || Searched.Exists(text => text?.Contains(type.Name) != false)
        || Asked.Exists(declared => MayBeOf(declared, type))
        || s_navigations.SelectMany(word => code.Names.Find(word).Names).Any(code.Lookups.IsReflection);

    /// <summary>
    /// Whether an expression of type <see cref="Type"/> may stand for the class or a base of it, going by where its value was assigned.
    /// </summary>
    public bool MayBe(ExpressionSyntax? value, INamedTypeSymbol type) =>
        (value is null ? [null] : _sources.GetOrAdd(value, SourcesOf)).Exists(source => source switch
        {
            TypeOfExpressionSyntax typeOf when code.TypeOf(typeOf.Type) is INamedTypeSymbol named => type.Same(named),
            TypeOfExpressionSyntax typeOf when !MayBeOf(code.TypeOf(typeOf.Type), type) => false,
            InvocationExpressionSyntax { ArgumentList.Arguments: [] } call
                when FrameworkCalls.NameOf(call) is { Identifier.Text: "GetType" } ask =>
                MayBeOf(ReceiverOf(ask), type),
            _ => code.Boundary.IsKnownAsType(type),
        });

    /// <summary>The declared type of the object on which a member is used.</summary>
    public ITypeSymbol? ReceiverOf(SimpleNameSyntax member) => member.Parent switch
    {
        MemberBindingExpressionSyntax => code.TypeOf(member.FirstAncestorOrSelf<ConditionalAccessExpressionSyntax>()!.Expression),
        _ when member.Qualifier() is { } receiver => code.TypeOf(receiver),
        _ => code.Model(member.SyntaxTree).GetEnclosingSymbol(member.SpanStart, code.Cancellation)?.ContainingType,
    };

    /// <summary>Whether more is done with the result of this <c>GetType()</c> than to print it, compare it or look into it.</summary>
    private static bool KeepsType(SimpleNameSyntax name) => name.Call() is { ArgumentList.Arguments: [] } call
        && call.Parent is not (BinaryExpressionSyntax { OperatorToken.Text: not "??" } or InterpolationSyntax)
        && (call.Parent as MemberAccessExpressionSyntax)?.Name.Identifier.ValueText
            is not ("Name" or "FullName" or "Namespace" or "Assembly" or "ToString" or "GetMethod" or "GetMethods" or "GetProperties");

    /// <summary>The expressions that a value is copied from, through variables and parameters. Null stands for any other.</summary>
    private List<ExpressionSyntax?> SourcesOf(ExpressionSyntax value)
    {
        var copies = new[] { value }.Reach<ExpressionSyntax?>(known => CopiedFrom(known) ?? []).Take(MostCopies + 1).ToList();
        return copies.Count > MostCopies ? [null] : copies.FindAll(known => CopiedFrom(known) is null);
    }

    /// <summary>
    /// The expressions that the value is taken from; null if it is made here. A base class counts as its subclass, which has all
    /// its members.
    /// </summary>
    private IEnumerable<ExpressionSyntax?>? CopiedFrom(ExpressionSyntax? value) => value switch
    {
        IdentifierNameSyntax name => AssignedTo(name),
        LiteralExpressionSyntax or DefaultExpressionSyntax => [],
        PostfixUnaryExpressionSyntax { OperatorToken.Text: "!" } forgiven => [forgiven.Operand],
        MemberAccessExpressionSyntax { Name.Identifier.Text: nameof(Type.BaseType) } access when code.Lookups.IsReflection(access.Name) =>
            [access.Expression],
        InvocationExpressionSyntax { ArgumentList.Arguments: [], Expression: MemberAccessExpressionSyntax access }
            when access.Name.Identifier.Text is "GetTypeInfo" or "AsType" && code.Lookups.IsReflection(access.Name) => [access.Expression],
        _ => null,
    };

    /// <summary>All that is assigned to the variable; null if that is not in sight.</summary>
    private IEnumerable<ExpressionSyntax?>? AssignedTo(IdentifierNameSyntax name)
    {
        if (code.MeaningsOf(name) is not [var variable])
        {
            return null;
        }

        var first = (variable, code.DeclarationOf(variable)) switch
        {
            (ILocalSymbol or IFieldSymbol { DeclaredAccessibility: Accessibility.Private }, VariableDeclaratorSyntax declared) =>
                declared.Initializer is { } initializer ? [initializer.Value] : [],
            (IParameterSymbol { ContainingSymbol: IMethodSymbol method } parameter, ParameterSyntax)
                when method.MethodKind is MethodKind.Ordinary or MethodKind.Constructor && code.BodyOf(method) is { } body
                && code.Boundary.WhyVisible(method) is null && !method.IsExtensionMethod =>
                code.References.Callers(body).Nodes.Select(call => ArgumentOf(call.Syntax, parameter.Ordinal)).DefaultIfEmpty(),
            _ => null,
        };
        var scope = variable.ContainingType?.DeclaringSyntaxReferences.Select(part => part.SyntaxTree).Distinct() ?? [name.SyntaxTree];
        return first?.Concat(
            from use in NameIndex.Find(variable.Name, scope).Names
            let target = use.Qualifier() is null ? use : use.Parent!
            where (target.IsTakenByReference() || target.Parent is ArgumentSyntax { Parent: TupleExpressionSyntax }
                || (target.Parent as AssignmentExpressionSyntax)?.Left == target) && code.MeaningsOf(use).Exists(variable.Same)
            select (target.Parent as AssignmentExpressionSyntax)?.Right);

        static ExpressionSyntax? ArgumentOf(SyntaxNode call, int index) =>
            call.ChildNodes().OfType<ArgumentListSyntax>().FirstOrDefault()?.Arguments is { } arguments
            && arguments.All(argument => argument.NameColon is null) ? arguments.ElementAtOrDefault(index)?.Expression : null;
    }
}
