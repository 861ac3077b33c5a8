using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>The program's own use of reflection: the members that it looks up, and the classes that it finds by name or by scanning.</summary>
internal sealed class Lookups(CodeBase code)
{
    private static readonly string[] s_methodLookups =
    [
        "GetMethod", "GetMethods", "GetRuntimeMethod", "GetRuntimeMethods", "GetDeclaredMethod", "GetDeclaredMethods", "DeclaredMethods",
        "GetMember", "GetMembers", "DeclaredMembers", "FindMembers", "InvokeMember", "GetEvent", "GetEvents", "GetInterfaceMap",
    ];

    private static readonly string[] s_dataLookups =
    [
        "GetProperty", "GetProperties", "GetRuntimeProperty", "GetRuntimeProperties", "GetDeclaredProperty", "DeclaredProperties",
        "GetField", "GetFields", "GetRuntimeField", "GetRuntimeFields", "GetDeclaredField", "DeclaredFields", "GetMember", "GetMembers",
        "InvokeMember",
    ];

    private static readonly string[] s_constructions =
        ["CreateInstance", "GetServiceOrCreateInstance", "GetConstructor", "GetConstructors", "ServiceDescriptor"];

    private static readonly string[] s_subtypeTests =
        ["IsAssignableFrom", "IsAssignableTo", "IsSubclassOf", "AssignableTo", "AssignableToAny", "GetInterfaces", "ImplementedInterfaces"];

    private static readonly string[] s_nameTests = ["EndsWith", "StartsWith", "InNamespaces", "InNamespaceOf", "Namespace"];

    private readonly Dictionary<SyntaxNode, bool> _isReflection = [];

    /// <summary>Whether the program constructs classes that it has as <see cref="Type"/> values.</summary>
    public bool ConstructsTypes => s_constructions.Any(code.Names.Has)
        || code.Frameworks.Candidates(Role.Registers).Any(name => name is IdentifierNameSyntax && name.Call() is { ArgumentList.Arguments: [var first, ..] }
            && first.Expression is not AnonymousFunctionExpressionSyntax && code.Registrations.Direct(name.Call()) is null);

    /// <summary>For each scan, the types whose subtypes it keeps; null if it may keep any class.</summary>
    private List<List<ITypeSymbol>?> Scans => field ??= code.Frameworks.Uses(Role.ScansAssembly).ConvertAll(FilterOf);

    /// <summary>Whether a scan of an assembly, or a search by name, may give the type.</summary>
    public bool MayFind(INamedTypeSymbol type) =>
        Scans.Exists(filter => filter is null || type.SelfAndBases().Concat(type.AllInterfaces).Any(parent => filter.Exists(parent.Same)))
        || code.Names.Find(nameof(Type.GetType)).Names.Concat(code.Names.Find(nameof(Type.GetNestedType)).Names)
            .Any(name => name.Call() is { ArgumentList.Arguments.Count: > 0 } && NameGivenTo(name)?.Contains(type.Name) != false && IsReflection(name));

    /// <summary>Whether a lookup may find the member.</summary>
    /// <param name="isKnown">Whether the program may have a class as a <see cref="Type"/> value that came from anywhere.</param>
    public bool MayFind(ISymbol member, Func<INamedTypeSymbol, bool> isKnown)
    {
        var declared = (member as IMethodSymbol)?.AssociatedSymbol ?? member;
        var isData = declared is IPropertySymbol or IFieldSymbol;
        var isPublic = declared.DeclaredAccessibility == Accessibility.Public;
        return (isData ? s_dataLookups : s_methodLookups).SelectMany(lookup => code.Names.Find(lookup).Names).Any(lookup =>
        {
            var name = NameGivenTo(lookup);

            // Code that reads whatever property it finds can use a channel among them only after a cast.
            return (isPublic || SeesHidden(lookup)) && (name is null ? !isData || code.ChannelServices.IsCastTo : name == declared.Name)
                && IsReflection(lookup) && (name is not null || MayBeOn(lookup, member.ContainingType, isKnown));
        });
    }

    /// <summary>The name that a lookup is given, if it is written there. Nothing is bound.</summary>
    private static string? NameGivenTo(SimpleNameSyntax lookup) => lookup.Call()?.ArgumentList.Arguments.FirstOrDefault()?.Expression switch
    {
        _ when lookup.Call()?.ToString().Contains("IgnoreCase") is true => null,
        LiteralExpressionSyntax { Token.Value: string text } when !text.Contains('*') => text,
        InvocationExpressionSyntax { ArgumentList.Arguments: [var named] } call when call.IsNameOf() => named.GetLastToken().ValueText,
        _ => null,
    };

    /// <summary>Whether a lookup may find members that are not public: its flags say so, or are not written there.</summary>
    private bool SeesHidden(SimpleNameSyntax lookup) =>
        lookup.Identifier.ValueText.Contains("Declared") || lookup.Identifier.ValueText.Contains("Runtime")
        || (code.Names.Has("NonPublic") && lookup.Call()?.ArgumentList.Arguments.Any(argument => argument.ToString() is var text
            && (text.Contains("NonPublic")
                || (code.TypeOf(argument.Expression).Is("System.Reflection.BindingFlags") && !text.Split('|').All(flag => flag.Contains("BindingFlags.")))))
            != false);

    private bool IsReflection(SimpleNameSyntax name) => _isReflection.GetOrAdd(name, _ => name.MayBeUse()
        && code.MeaningsOf(name).Exists(meaning => meaning.ContainingType.Is("System.Type") || meaning.IsUnder("System.Reflection")));

    private bool MayBeOn(SimpleNameSyntax lookup, INamedTypeSymbol owner, Func<INamedTypeSymbol, bool> isKnown)
    {
        var family = code.Hierarchy.Family(owner);
        return lookup.Qualifier() is TypeOfExpressionSyntax typeOf && code.TypeOf(typeOf.Type) is INamedTypeSymbol named
            ? family.Exists(named.Same)
            : family.Exists(type => isKnown(type));
    }

    /// <summary>A scan that tests for subtypes keeps only those of the types that its function names.</summary>
    private List<ITypeSymbol>? FilterOf(SimpleNameSyntax scan)
    {
        var function = scan.Ancestors().First(outer => outer is MemberDeclarationSyntax and not GlobalStatementSyntax or CompilationUnitSyntax);
        var parts = function is CompilationUnitSyntax ? function.CodeParts() : [function];
        var names = parts.SelectMany(part => part.DescendantNodes()).OfType<SimpleNameSyntax>().ToList();
        var tests = names.FindAll(name => s_subtypeTests.Contains(name.Identifier.ValueText));
        if (tests.Count == 0 || names.Exists(name => s_nameTests.Contains(name.Identifier.ValueText)))
        {
            return null;
        }

        IEnumerable<TypeSyntax> TestedBy(SimpleNameSyntax test) => test.Ancestors().First(outer => outer is StatementSyntax or AnonymousFunctionExpressionSyntax or MemberDeclarationSyntax or QueryClauseSyntax)
            .DescendantNodes(inner => inner is not BlockSyntax).OfType<TypeOfExpressionSyntax>()
            .Where(typeOf => typeOf.Parent is not MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Assembly" })
            .Select(typeOf => typeOf.Type)
            .Concat((test as GenericNameSyntax)?.TypeArgumentList.Arguments ?? []);
        var tested = tests.ConvertAll(test => TestedBy(test).Select(code.TypeOf).ToList());
        return tested.Exists(types => types.Count == 0 || types.Exists(type => type is not INamedTypeSymbol))
            ? null
            : [.. tested.SelectMany(types => types).OfType<ITypeSymbol>()];
    }
}
