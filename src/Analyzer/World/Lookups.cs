using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// The members that the program's own reflection may find. A lookup with a constant name finds every member of that name. Any
/// other finds every member of the classes that it may be made on.
/// </summary>
internal sealed class Lookups(CodeBase code)
{
    private static readonly string[] s_anyLookups = ["GetMember", "GetMembers", "DeclaredMembers", "FindMembers", "InvokeMember"];

    private static readonly string[] s_methodLookups =
    [
        .. s_anyLookups, "GetMethod", "GetMethods", "GetRuntimeMethod", "GetRuntimeMethods", "GetDeclaredMethod", "GetDeclaredMethods",
        "DeclaredMethods", "GetEvent", "GetEvents", "GetInterfaceMap", "Call", "CreateDelegate",
    ];

    private static readonly string[] s_dataLookups =
    [
        .. s_anyLookups, "GetProperty", "GetProperties", "GetRuntimeProperty", "GetRuntimeProperties", "GetDeclaredProperty",
        "DeclaredProperties", "GetField", "GetFields", "GetRuntimeField", "GetRuntimeFields", "GetDeclaredField", "DeclaredFields",
        "Property", "Field", "PropertyOrField",
    ];

    /// <summary>These are lookups only in the overloads that take a name, and may find hidden members.</summary>
    private static readonly string[] s_byNameOnly = ["Call", "CreateDelegate", "Property", "Field", "PropertyOrField"];

    private static readonly string[] s_constructions =
    [
        "CreateInstance", "CreateInstanceFrom", "CreateFactory", "GetServiceOrCreateInstance", "GetConstructor", "GetConstructors",
        "DeclaredConstructors", "ServiceDescriptor",
    ];

    private readonly Dictionary<SyntaxNode, bool> _isReflection = [];
    private bool? _constructs;

    public TypeValues TypeValues => field ??= new(code);

    /// <summary>Whether the program constructs or registers classes that it has as <see cref="Type"/> values.</summary>
    public bool ConstructsTypes => _constructs ??=
        s_constructions.SelectMany(word => code.Names.Find(word).Names)
            .Any(name => name is not GenericNameSyntax && !IsFixedDescriptor(name))
        || code.Frameworks.Candidates(Role.Registers).Any(name => name is IdentifierNameSyntax
            && name.Call() is { ArgumentList.Arguments: [{ Expression: not AnonymousFunctionExpressionSyntax }, ..] } call
            && code.Registrations.Direct(call) is null);

    private List<Lookup> OfMethods => field ??= Find(s_methodLookups);

    private List<Lookup> OfData => field ??= Find(s_dataLookups);

    /// <summary>The text of a string that is written out, or given by <c>nameof</c>. Nothing is bound.</summary>
    public static string? TextOf(SyntaxNode? argument) => argument switch
    {
        LiteralExpressionSyntax { Token.Value: string text } when !text.Contains('*') => text,
        InvocationExpressionSyntax { ArgumentList.Arguments: [var named] } call when call.IsNameOf() => named.GetLastToken().ValueText,
        _ => null,
    };

    /// <summary>A lookup that may find the member, after which the program may do anything with it.</summary>
    public SyntaxNode? Finding(ISymbol member)
    {
        var declared = (member as IMethodSymbol)?.AssociatedSymbol ?? member;
        var type = declared switch
        {
            IPropertySymbol property => property.Type,
            IFieldSymbol field => field.Type,
            IParameterSymbol parameter => parameter.Type,
            _ => null,
        };

        // Code that reads whatever field or property it finds can call a function there, but can use a channel only after a cast.
        bool MayUseAny(Lookup lookup) => type is null or { TypeKind: TypeKind.Delegate } || code.ChannelServices.IsCastTo
            || NameIndex.MayMention(lookup.Member.SyntaxTree, "dynamic");
        var found = type is null ? null : OfData.Find(lookup => (lookup.Name is not null || MayUseAny(lookup)) && Finds(lookup, declared));

        // An accessor is a method too, with a name such as get_Count.
        return (found ?? (type is null || member is IMethodSymbol
            ? OfMethods.Find(lookup => Finds(lookup, member) || (type is null && Finds(lookup, declared)))
            : null))?.Member;
    }

    /// <summary>Whether a lookup may find the property, and so run its accessors.</summary>
    public bool MayRead(IPropertySymbol property) => OfData.Exists(lookup => Finds(lookup, property));

    /// <summary>Whether a lookup may find a public method of this name that the class has, perhaps from a base class.</summary>
    public bool MayFindMethod(string name, INamedTypeSymbol type) => OfMethods.Exists(lookup => Finds(lookup, name, type));

    public bool IsReflection(SimpleNameSyntax name) => _isReflection.GetOrAdd(name, _ => name.MayBeUse()
        && code.MeaningsOf(name).Exists(meaning => meaning.IsUnder("System.Reflection", "System.Linq.Expressions")
            || meaning.ContainingType is { Name: "Type" or "Delegate" or "Activator", ContainingNamespace.Name: "System" }));

    /// <summary>The compiler keeps an auto-property in a hidden field, with a name such as <c>&lt;Count&gt;k__BackingField</c>.</summary>
    private static string? SourceNameOf(string? name) => name is ['<', ..] ? name.Split('<', '>')[1] : name;

    private static bool IsOfKind(string lookup, ISymbol member) =>
        lookup == "PropertyOrField" || !lookup.Contains(member is IPropertySymbol ? "Field" : "Propert");

    /// <summary>Whether the argument is binding flags that are all written out, and this one is not among them.</summary>
    private static bool Excludes(ExpressionSyntax flags, string flag) =>
        flags.ToString().Split('|').All(part => part.Contains("BindingFlags.") && !part.Contains(flag) && !part.Contains("~"));

    /// <summary>Given neither flag, <c>InvokeMember</c> looks at both static and instance members.</summary>
    private static bool ChoosesKind(ExpressionSyntax flags) => !Excludes(flags, "Static") || !Excludes(flags, "Instance");

    private static bool IsFixedDescriptor(SimpleNameSyntax name) =>
        name.Parent is MemberAccessExpressionSyntax { Name: GenericNameSyntax } access && access.Expression == name;

    /// <summary>Nothing is bound. Most of these are no reflection, and are ruled out later by their names.</summary>
    private List<Lookup> Find(string[] members) =>
    [
        .. from member in members
           from name in code.Names.Find(member).Names
           let arguments = name.Call()?.ArgumentList.Arguments.Select(argument => argument.Expression).ToList() ?? []
           let isByName = s_byNameOnly.Contains(member)
           where !isByName || (arguments.Count > 1 && name.Qualifier()?.GetLastToken().ValueText is null or "Expression" or "Delegate")
           let text = isByName ? arguments.Select(TextOf).FirstOrDefault(found => found is not null) : TextOf(arguments.FirstOrDefault())
           select new Lookup(name, arguments, SourceNameOf(text)),
    ];

    private bool Finds(Lookup lookup, ISymbol member) =>
        (member.DeclaredAccessibility == Accessibility.Public || SeesHidden(lookup))
        && (IsOfKind(lookup.Member.Identifier.ValueText, member) || (member is IPropertySymbol && SeesHidden(lookup)))
        && !lookup.Arguments.Exists(flags => Excludes(flags, member.IsStatic ? "Static" : "Instance") && ChoosesKind(flags))
        && Finds(lookup, member.Name, member.ContainingType);

    /// <summary>Binding flags can make a lookup ignore case.</summary>
    private bool Finds(Lookup lookup, string name, INamedTypeSymbol owner) =>
        name.Equals(lookup.Name ?? name, StringComparison.OrdinalIgnoreCase) && IsReflection(lookup.Member)
        && (lookup.Name is not null || (TakesAnyName(lookup) && !KeepsOnlyMarked(lookup) && MayBeOn(lookup.Member, owner)));

    /// <summary><c>GetMethod</c> is also the name of a property, which gives a getter.</summary>
    private bool TakesAnyName(Lookup lookup) => s_byNameOnly.Contains(lookup.Member.Identifier.ValueText)
        ? lookup.Arguments.Exists(argument => code.TypeOf(argument) is { SpecialType: SpecialType.System_String })
        : code.MeaningsOf(lookup.Member) is not [IPropertySymbol { Name: "GetMethod" }];

    /// <summary>
    /// Whether a list of methods is searched for attributes, with no fallback for a method that has none. A member that has one is
    /// open anyway.
    /// </summary>
    private static bool KeepsOnlyMarked(Lookup lookup) => lookup.Member.Identifier.ValueText.EndsWith("Methods", StringComparison.Ordinal)
        && lookup.Member.FirstAncestorOrSelf<BaseMethodDeclarationSyntax>() is { } function
        && function.DescendantTokens().Any(token => token.ValueText is "GetCustomAttribute" or "GetCustomAttributes" or "IsDefined")
        && !function.DescendantNodes().Any(part => part is ConditionalExpressionSyntax or ElseClauseSyntax
            or BinaryExpressionSyntax { OperatorToken.Text: "??" });

    /// <summary>Whether a lookup may find members that are not public: its flags say so, or are not written there.</summary>
    private bool SeesHidden(Lookup lookup) => lookup.Member.Identifier.ValueText is var member
        && (member.Contains("Declared") || member.Contains("Runtime") || s_byNameOnly.Contains(member)
            || (code.Names.Has("NonPublic") && (lookup.Member.Call() is null || lookup.Arguments.Exists(MayBeNonPublic))));

    private bool MayBeNonPublic(ExpressionSyntax argument) =>
        !Excludes(argument, "NonPublic") && code.TypeOf(argument).Is("System.Reflection.BindingFlags");

    private bool MayBeOn(SimpleNameSyntax lookup, INamedTypeSymbol owner) => s_byNameOnly.Contains(lookup.Identifier.ValueText)
        || code.Hierarchy.Family(owner).Exists(type => TypeValues.MayBe(lookup.Qualifier(), type));

    /// <param name="Name">The name that it is given, if that is a constant.</param>
    private sealed record Lookup(SimpleNameSyntax Member, List<ExpressionSyntax> Arguments, string? Name);
}
