using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>What a framework can reach by reflection, judged from attributes, base types and the places that name a type.</summary>
internal sealed class Reflection(CodeBase code)
{
    private static readonly string[] s_lookups =
        ["GetTypes", "GetExportedTypes", "DefinedTypes", "GetMethod", "GetMethods", "InvokeMember"];

    private static readonly string[] s_inertAttributeNamespaces =
        ["System.Diagnostics", "System.Runtime.CompilerServices", "System.Runtime.Versioning", "System.CodeDom"];

    private static readonly string[] s_inertAttributes =
    [
        "ObsoleteAttribute", "STAThreadAttribute", "MTAThreadAttribute", "SerializableAttribute", "EditorBrowsableAttribute",
        "ThreadStaticAttribute",
    ];

    /// <summary>Generic members of the platform that do not construct their type arguments.</summary>
    private static readonly string[] s_inertGenerics =
    [
        "GetService", "GetServices", "GetRequiredService", "Func", "Action", "Nullable", "ValueTuple", "Span", "ReadOnlySpan",
        "IEquatable", "IComparable",
    ];

    private readonly Dictionary<ISymbol, Exposure> _types = new(SymbolEqualityComparer.Default);

    /// <summary>What a framework can do with a type by reflection.</summary>
    private enum Exposure
    {
        None,
        Constructs,

        /// <summary>It also calls the public members of instances.</summary>
        CallsObjects,

        /// <summary>It calls static ones too.</summary>
        Calls,
    }

    public bool LooksUpMembers => s_lookups.Any(code.Names.Has);

    /// <summary>Whether a framework may make a class of its own for the interface.</summary>
    public bool MayImplement(INamedTypeSymbol contract) => ExposureOf(contract) == Exposure.Calls;

    /// <param name="onSubtypes">Whether a subtype that is handed to a framework exposes the member too.</param>
    public string? WhyReached(ISymbol member, bool onSubtypes = true)
    {
        if (IsMarked(member) || (member is IMethodSymbol { AssociatedSymbol: { } property } && IsMarked(property)))
        {
            return "has an attribute, by which a framework may find it";
        }

        var needed = member switch
        {
            IMethodSymbol { MethodKind: MethodKind.Constructor } => Exposure.Constructs,
            { IsStatic: true } => Exposure.Calls,
            _ => Exposure.CallsObjects,
        };
        if (member.DeclaredAccessibility != Accessibility.Public || IsBesideMain(member))
        {
            return null;
        }

        var owners = needed == Exposure.CallsObjects && onSubtypes ? code.Hierarchy.Family(member.ContainingType) : [member.ContainingType];
        return owners.Exists(owner => ExposureOf(owner) >= needed) ? "can be reached by a framework, through reflection" : null;
    }

    /// <summary>The class of the entry point is never constructed, and is handed to frameworks only to name its assembly.</summary>
    private bool IsBesideMain(ISymbol member) => member.IsStatic && code.IsExecutable && member.ContainingType.MemberNames
        .Concat(member.ContainingType.GetMembers(WellKnownMemberNames.TopLevelStatementsEntryPointMethodName).Select(main => main.Name))
        .Any(Symbols.IsMain);

    private static bool IsMarked(ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass is not { } kind
        || kind.Name is "ModuleInitializerAttribute" or "InterpolatedStringHandlerAttribute"
        || !(kind.IsUnder(s_inertAttributeNamespaces) || s_inertAttributes.Contains(kind.Name)));

    private Exposure ExposureOf(INamedTypeSymbol type) => _types.GetOrAdd(type.OriginalDefinition, _ =>
    {
        var foundByConvention = type.Name.EndsWith("Controller", StringComparison.Ordinal)
            && code.Program.References("Microsoft.AspNetCore.Mvc.Core");
        if (foundByConvention || type.SelfAndBases().Any(owner => code.Owns(owner) ? IsMarked(owner) : !owner.IsPlatform()))
        {
            return Exposure.Calls;
        }

        // Assemblies are scanned for a framework's interfaces, and the compiler constructs collections and attributes.
        var isConstructed = type.SelfAndBases().Any(owner => owner.Is("System.Attribute")) || type.IsCollection()
            || type.AllInterfaces.Any(contract => !code.Owns(contract) && !contract.IsPlatform());
        var exposure = isConstructed ? Exposure.Constructs : Exposure.None;
        foreach (var mention in code.Hierarchy.MentionsOf(type).TakeWhile(_ => exposure != Exposure.Calls))
        {
            exposure = (Exposure)Math.Max((int)exposure, (int)ExposureAt(mention));
        }

        // A class that nothing in sight constructs is dead, or is found by a convention.
        var isConcrete = type is { TypeKind: TypeKind.Class, IsAbstract: false, IsStatic: false };
        return exposure == Exposure.None && isConcrete && !code.References.IsConstructed(type) ? Exposure.CallsObjects : exposure;
    });

    private Exposure ExposureAt(SimpleNameSyntax mention)
    {
        var written = mention.Qualified();
        if (written.Parent is TypeOfExpressionSyntax typeOf)
        {
            var used = (typeOf.Parent as MemberAccessExpressionSyntax)?.Name.Identifier.ValueText;
            return used is "Name" or "FullName" or "Assembly" or "Namespace" ? Exposure.None : Exposure.Calls;
        }

        if (written.Parent is not TypeArgumentListSyntax { Parent: GenericNameSyntax generic })
        {
            return Exposure.None;
        }

        // A type's name can be resolved by itself, where a method's needs the body around it.
        var model = code.Model(generic.SyntaxTree);
        var info = SyntaxFacts.IsInTypeOnlyContext(generic) && generic.Parent is not QualifiedNameSyntax
            ? model.GetSpeculativeSymbolInfo(generic.SpanStart, generic, SpeculativeBindingOption.BindAsTypeOrNamespace)
            : model.GetSymbolInfo(generic, code.Cancellation);
        return (info.Symbol ?? info.CandidateSymbols.FirstOrDefault()) switch
        {
            null or IErrorTypeSymbol => Exposure.Calls,
            IMethodSymbol method when Library.MeaningOf(method) == Meaning.RegisterSingleton && generic.Call() is not null => Exposure.None,
            var found when s_inertGenerics.Contains(found.Name) && found.IsPlatform() => Exposure.None,
            var found when found.IsUnder("System.Collections", "System.Threading", "System.Linq", "Microsoft.Extensions.Logging")
                || (found.IsUnder("Topology") && !code.Owns(found)) => Exposure.None,
            var found => code.Owns(found) || found.IsPlatform() ? Exposure.Constructs : Exposure.Calls,
        };
    }
}
