using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>What code out of sight can do with a class by reflection. Each level includes those before it.</summary>
internal enum Exposure
{
    None,

    /// <summary>The program may have it as a <see cref="Type"/> value, so the program's own reflection may use it.</summary>
    Known,
    Constructs,

    /// <summary>It calls the public members of instances.</summary>
    CallsObjects,

    /// <summary>It calls static ones too.</summary>
    Calls,
}

/// <summary>What a framework can reach by reflection, judged from attributes, base types, and the places that name a type or use its objects.</summary>
internal sealed class Reflection(CodeBase code)
{
    private static readonly string[] s_inertAttributeNamespaces =
        ["System.Diagnostics", "System.Runtime.CompilerServices", "System.Runtime.Versioning", "System.CodeDom"];

    private static readonly string[] s_inertAttributes =
    [
        "ObsoleteAttribute", "STAThreadAttribute", "MTAThreadAttribute", "SerializableAttribute", "EditorBrowsableAttribute",
        "ThreadStaticAttribute", "ActivatorUtilitiesConstructorAttribute",
    ];

    /// <summary>Generic members of the platform that do not construct their type arguments.</summary>
    private static readonly string[] s_inertGenerics =
        ["Func", "Action", "Nullable", "ValueTuple", "Span", "ReadOnlySpan", "IEquatable", "IComparable"];

    private readonly Dictionary<ISymbol, Exposure> _named = new(SymbolEqualityComparer.Default);
    private readonly Handovers _handovers = new(code);
    private readonly Lookups _lookups = new(code);

    /// <summary>Whether a framework may make a class of its own for the interface.</summary>
    public bool MayImplement(INamedTypeSymbol contract) => ByName(contract) == Exposure.Calls;

    /// <summary>Whether a framework or a package is given the class or its objects, and may do anything with them.</summary>
    public bool IsGivenAway(INamedTypeSymbol type) => ByName(type) >= Exposure.CallsObjects || _handovers.Of(type) >= Exposure.CallsObjects;

    /// <param name="onSubtypes">Whether a subtype that is handed to a framework exposes the member too.</param>
    public Opening? WhyReached(ISymbol member, bool onSubtypes = true)
    {
        if ((member is not IParameterSymbol && IsMarked(member)) || (member is IMethodSymbol { AssociatedSymbol: { } property } && IsMarked(property)))
        {
            return new("has an attribute, by which a framework may find and call it");
        }

        var type = member.ContainingType;
        if (member is IMethodSymbol { MethodKind: MethodKind.Constructor })
        {
            var isConstructed = (member.DeclaredAccessibility == Accessibility.Public && ByName(type) >= Exposure.Constructs)
                || ((member.DeclaredAccessibility == Accessibility.Public || code.Names.Has("NonPublic")) && _lookups.ConstructsTypes && IsKnown(type));
            return isConstructed ? new("can be run by a framework or by reflection, any number of times") : null;
        }

        if (_lookups.MayFind(member, IsKnown))
        {
            return new("can be found by the program's own reflection");
        }

        if (member.DeclaredAccessibility != Accessibility.Public || IsBesideMain(member))
        {
            return null;
        }

        var isReached = member.IsStatic
            ? ByName(type) == Exposure.Calls || (Frameworks.BindingMethods.Contains(member.Name) && MayBeDeserialised(type))
            : onSubtypes ? code.Hierarchy.Family(type).Exists(IsGivenAway) : ByName(type) >= Exposure.CallsObjects;
        var hasOutsideBase = type.BaseType.SelfAndBases().Concat(type.AllInterfaces).Any(parent => !code.Owns(parent) && !parent.IsPlatform());
        return !isReached ? null
            : hasOutsideBase ? new("is public in a class that a framework knows by its base type, and may call at any time")
            : type.IsStatic || type.IsAbstract || code.References.IsConstructed(type) || code.Hierarchy.MentionsOf(type).Count > 0 ? Boundary.GivenAway
            : new("is in a class that nothing in sight uses, so a framework may", "if the class is unused, remove it");
    }

    /// <summary>Whether a deserialiser or a model binder may make objects of the class: it is the type of a parameter or a property.</summary>
    public bool MayBeDeserialised(INamedTypeSymbol type) => Frameworks.DeserialisingWords.Any(code.Names.Has)
        && code.Hierarchy.MentionsOf(type).Exists(mention => mention.Ancestors().FirstOrDefault(outer => outer is not (TypeSyntax or TypeArgumentListSyntax))
            is PropertyDeclarationSyntax or ParameterSyntax { Parent.Parent: not (ConstructorDeclarationSyntax or ClassDeclarationSyntax) })
        && !code.Registrations.Naming(type).Any();

    private static bool IsMarked(ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass is not { } kind
        || kind.Name is "ModuleInitializerAttribute" or "InterpolatedStringHandlerAttribute"
        || !(kind.IsUnder(s_inertAttributeNamespaces) || s_inertAttributes.Contains(kind.Name)));

    private bool IsKnown(INamedTypeSymbol type) => ByName(type) > Exposure.None || _lookups.MayFind(type) || _handovers.Of(type) > Exposure.None;

    /// <summary>The class of the entry point is never constructed, and is handed to frameworks only to name its assembly.</summary>
    private bool IsBesideMain(ISymbol member) => member.IsStatic && code.IsExecutable && member.ContainingType.MemberNames
        .Concat(member.ContainingType.GetMembers(WellKnownMemberNames.TopLevelStatementsEntryPointMethodName).Select(main => main.Name))
        .Any(Symbols.IsMain);

    /// <summary>The exposure that follows from the declaration of a type, and from the places that name it.</summary>
    private Exposure ByName(INamedTypeSymbol type) => _named.GetOrAdd(type.OriginalDefinition, _ =>
    {
        var isFoundByConvention = Frameworks.Conventions.Any(convention =>
            convention.Suffixes.Split(' ').Any(suffix => type.Name.EndsWith(suffix, StringComparison.Ordinal))
            && (code.Program.References(convention.Assembly) || code.Names.Has(convention.Word)));
        if (isFoundByConvention || type.SelfAndBases().Any(owner => code.Owns(owner) ? IsMarked(owner) : !owner.IsPlatform()))
        {
            return Exposure.Calls;
        }

        // Assemblies are scanned for a framework's interfaces, and the compiler constructs collections and attributes.
        var isConstructed = type.SelfAndBases().Any(owner => owner.Is("System.Attribute")) || type.IsCollection()
            || type.AllInterfaces.Any(contract => !code.Owns(contract) && !contract.IsPlatform())
            || (code.Frameworks.Uses(Role.ScansAssembly).Count > 0 && _lookups.MayFind(type));
        var exposure = isConstructed ? Exposure.Constructs : Exposure.None;
        foreach (var mention in code.Hierarchy.MentionsOf(type).TakeWhile(_ => exposure != Exposure.Calls))
        {
            exposure = (Exposure)Math.Max((int)exposure, (int)ExposureAt(mention));
        }

        // Nobody writes a class that nothing constructs, so something out of sight does, and uses its objects.
        var isConcrete = type is { TypeKind: TypeKind.Class, IsAbstract: false, IsStatic: false };
        return exposure < Exposure.Constructs && isConcrete && !code.References.IsConstructed(type) ? Exposure.CallsObjects : exposure;
    });

    private Exposure ExposureAt(SimpleNameSyntax mention)
    {
        var written = mention.Qualified();
        if (written.Parent is not (TypeOfExpressionSyntax or TypeArgumentListSyntax))
        {
            return Exposure.None;
        }

        var call = Registrations.CallNaming(mention);
        var member = FrameworkCalls.NameOf(call);
        if (code.Registrations.Direct(call) is not null || code.Frameworks.Has(member, Role.Resolves) || code.Registrations.ActivatedBy(call) is not null
            || (call is not null && code.Registrations.Helpers.OnlyRegisters(call, written)))
        {
            return Exposure.None;
        }

        if (code.Frameworks.Has(member, Role.Constructs) || code.Frameworks.Has(member, Role.Registers) || code.Frameworks.Has(member, Role.Describes))
        {
            return Exposure.Constructs;
        }

        if (written.Parent is not TypeArgumentListSyntax { Parent: GenericNameSyntax generic })
        {
            var used = (written.Parent.Parent as MemberAccessExpressionSyntax)?.Name.Identifier.ValueText;
            return used is "Name" or "FullName" or "Assembly" or "Namespace" ? Exposure.None : Exposure.Calls;
        }

        // A type's name can be resolved by itself, where a method's needs the body around it.
        var model = code.Model(generic.SyntaxTree);
        var info = SyntaxFacts.IsInTypeOnlyContext(generic) && generic.Parent is not QualifiedNameSyntax
            ? model.GetSpeculativeSymbolInfo(generic.SpanStart, generic, SpeculativeBindingOption.BindAsTypeOrNamespace)
            : model.GetSymbolInfo(generic, code.Cancellation);
        return (info.Symbol ?? info.CandidateSymbols.FirstOrDefault()) switch
        {
            null or IErrorTypeSymbol => generic.Identifier.ValueText is "ILogger" or "CreateLogger" or "ForContext" ? Exposure.None : Exposure.Calls,
            var found when s_inertGenerics.Contains(found.Name) && found.IsPlatform() => Exposure.None,
            var found when found.IsUnder("System.Collections", "System.Threading", "System.Linq", "Microsoft.Extensions.Logging")
                || (found.IsUnder("Topology") && !code.Owns(found)) => Exposure.None,
            var found => code.Owns(found) || found.IsPlatform() ? Exposure.Constructs : Exposure.Calls,
        };
    }
}
