using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>What code out of sight can do with a class by reflection. Each level includes those before it.</summary>
internal enum Exposure
{
    None,
    Constructs,

    /// <summary>It calls the public members of instances.</summary>
    CallsObjects,

    /// <summary>It calls static ones too.</summary>
    Calls,
}

/// <summary>What a framework can reach by reflection, judged from attributes, base types, and the uses of a type and its objects.</summary>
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

    /// <summary>Generic members that use only the name of their type argument.</summary>
    private static readonly string[] s_loggers = ["ILogger", "Logger", "NullLogger", "CreateLogger", "ForContext", "AddUserSecrets"];

    private readonly Dictionary<ISymbol, Exposure> _named = new(SymbolEqualityComparer.Default);

    private Handovers Handovers => field ??= new(code, OfTypeParameter);

    /// <summary>Whether a framework may make a class of its own for the interface.</summary>
    public bool MayImplement(INamedTypeSymbol contract) => ByName(contract) == Exposure.Calls;

    /// <summary>Whether a framework or a package is given the class or its objects, and may do anything with them.</summary>
    public bool IsGivenAway(INamedTypeSymbol type) => ByName(type) >= Exposure.CallsObjects || Handovers.Of(type) >= Exposure.CallsObjects;

    /// <summary>Whether the program may have the class as a <see cref="Type"/> value.</summary>
    public bool IsKnownAsType(INamedTypeSymbol type) =>
        ByName(type) > Exposure.None || code.Lookups.TypeValues.MayHave(type) || Handovers.Of(type) > Exposure.None;

    /// <param name="onSubtypes">Whether a subtype that is handed to a framework exposes the member too.</param>
    public Opening? WhyReached(ISymbol member, bool onSubtypes = true)
    {
        var type = member.ContainingType;
        var isPublic = member.DeclaredAccessibility == Accessibility.Public;
        if ((member is not IParameterSymbol && IsMarked(member))
            || (member is IMethodSymbol { AssociatedSymbol: { } owner } && IsMarked(owner)))
        {
            return new("has an attribute, by which a framework may find and call it");
        }

        if (member is IMethodSymbol { MethodKind: MethodKind.Constructor })
        {
            var isConstructed =
                (isPublic && (ByName(type) >= Exposure.Constructs || Handovers.Of(type) is Exposure.Constructs or Exposure.Calls))
                || (member.DeclaredAccessibility != Accessibility.Private && ByName(type) == Exposure.Calls)
                || code.Lookups.TypeValues.MayHave(type) || (code.Lookups.ConstructsTypes && IsKnownAsType(type));
            return isConstructed ? new("can be run by a framework or by reflection, any number of times") : null;
        }

        if (!code.Program.IsEntryPoint(member) && code.Lookups.Finding(member) is { } lookup)
        {
            return new($"can be found by reflection, with {lookup} in {Path.GetFileName(lookup.SyntaxTree.FilePath)}");
        }

        if (!isPublic && ByName(type) == Exposure.Calls && IsNamedInAttribute((member as IMethodSymbol)?.AssociatedSymbol ?? member))
        {
            return new("is named in an attribute, by which a framework may find and call it");
        }

        var isReached = isPublic && !IsBesideMain(member) && (member.IsStatic
            ? ByName(type) == Exposure.Calls || (Frameworks.BindingMethods.Contains(member.Name) && code.Deserialisers.ArePresent)
            : onSubtypes ? code.Hierarchy.Family(type).Exists(IsGivenAway) : ByName(type) >= Exposure.CallsObjects);
        return !isReached ? null : type switch
        {
            _ when type.BaseType.SelfAndBases().Concat(type.AllInterfaces).Any(IsOfPackage) =>
                new("is public in a class that a framework knows by its base type, and may call at any time"),
            { IsStatic: false } when code.Hierarchy.MentionsOf(type) is [] =>
                new("is in a class that nothing in sight uses, so a framework may call it", "if the class is unused, remove it"),
            _ => Boundary.GivenAway,
        };
    }

    private static bool IsMarked(ISymbol symbol) => symbol.GetAttributes().Any(attribute => attribute.AttributeClass is not { } kind
        || kind.Name is "ModuleInitializerAttribute" or "InterpolatedStringHandlerAttribute"
        || !(kind.IsUnder(s_inertAttributeNamespaces) || s_inertAttributes.Contains(kind.Name)));

    private static Exposure Most(Exposure one, Exposure other) => one > other ? one : other;

    private bool IsNamedInAttribute(ISymbol member) => code.Program.SyntaxTrees
        .Where(file => NameIndex.MayMention(file, member.Name))
        .SelectMany(file => file.GetRoot(code.Cancellation).DescendantNodes(node => node is not (BlockSyntax or ExpressionSyntax)))
        .OfType<AttributeSyntax>()
        .Any(attribute => attribute.ArgumentList?.Arguments.Any(argument => Lookups.TextOf(argument.Expression) == member.Name) is true
            && code.TypeOf(attribute.Name)?.IsUnder(s_inertAttributeNamespaces) is not true);

    private bool IsOfPackage(INamedTypeSymbol type) => !code.Owns(type) && !type.IsPlatform();

    /// <summary>The class of the entry point is never constructed, and is handed to frameworks only to name its assembly.</summary>
    private bool IsBesideMain(ISymbol member) => member.IsStatic && member.ContainingType.GetMembers().Any(code.Program.IsEntryPoint);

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
            || type.AllInterfaces.Any(IsOfPackage) || code.Lookups.TypeValues.MayBeScanned(type);
        var exposure = Most(isConstructed ? Exposure.Constructs : Exposure.None, AtAny(code.Hierarchy.MentionsOf(type)));

        // Nobody writes a class that nothing constructs, so something out of sight does, and uses its objects.
        var isConcrete = type is { TypeKind: TypeKind.Class, IsAbstract: false, IsStatic: false };
        return exposure == Exposure.None && isConcrete && !code.References.IsConstructed(type) ? Exposure.CallsObjects : exposure;
    });

    /// <summary>A generic member of the program does to its type argument what it does to the parameter.</summary>
    private Exposure OfTypeParameter(ITypeParameterSymbol parameter) => _named.GetOrAdd(parameter, _ =>
    {
        _named[parameter] = Exposure.Constructs;
        var mentions = parameter.ContainingSymbol.DeclaringSyntaxReferences
            .SelectMany(part => part.GetSyntax(code.Cancellation).DescendantNodes()).OfType<IdentifierNameSyntax>()
            .Where(name => name.Identifier.ValueText == parameter.Name).ToList();

        // A container constructs what a registration in the member names, whether or not its calls are followed.
        var isMade = parameter.HasConstructorConstraint || mentions.Exists(name => Registrations.CallNaming(name) is { } call
            && (code.Registrations.Direct(call) is { Argument: null } || code.Registrations.Helpers.OnlyRegisters(call, name.Written())));
        return Most(isMade ? Exposure.Constructs : Exposure.None, AtAny(mentions));
    });

    private Exposure AtAny(IEnumerable<SimpleNameSyntax> mentions) =>
        mentions.Aggregate(Exposure.None, (most, mention) => most == Exposure.Calls ? most : Most(most, At(mention)));

    private Exposure At(SimpleNameSyntax mention)
    {
        // What is done to an array, a tuple or a collection is done to its elements.
        var written = mention.Written();
        var whole = written.AncestorsAndSelf().TakeWhile(part => part is TypeSyntax or TupleElementSyntax).Last();
        if (whole.Parent is not (TypeOfExpressionSyntax or TypeArgumentListSyntax))
        {
            return Exposure.None;
        }

        var call = Registrations.CallNaming(mention);
        var member = FrameworkCalls.NameOf(call);
        if (code.Registrations.Direct(call) is not null || code.Frameworks.Has(member, Role.Resolves)
            || code.Registrations.ActivatedBy(call) is not null
            || (call is not null && code.Registrations.Helpers.OnlyRegisters(call, written)))
        {
            return Exposure.None;
        }

        if (code.Frameworks.Has(member, Role.Constructs) || code.Frameworks.Has(member, Role.Registers)
            || code.Frameworks.Has(member, Role.Describes))
        {
            return Exposure.Constructs;
        }

        if (whole.Parent is TypeArgumentListSyntax { Parent: GenericNameSyntax generic } arguments)
        {
            return s_loggers.Contains(generic.Identifier.ValueText)
                ? Exposure.None
                : Most(AsArgumentOf(generic, arguments.Arguments.IndexOf((TypeSyntax)whole)), At(generic));
        }

        var used = (whole.Parent.Parent as MemberAccessExpressionSyntax)?.Name.Identifier.ValueText;
        return used is "Name" or "FullName" or "Assembly" or "Namespace" ? Exposure.None : Exposure.Calls;
    }

    private Exposure AsArgumentOf(GenericNameSyntax generic, int index)
    {
        // A type's name can be resolved by itself, where a method's needs the body around it.
        var model = code.Model(generic.SyntaxTree);
        var info = SyntaxFacts.IsInTypeOnlyContext(generic) && generic.Parent is not QualifiedNameSyntax
            ? model.GetSpeculativeSymbolInfo(generic.SpanStart, generic, SpeculativeBindingOption.BindAsTypeOrNamespace)
            : model.GetSymbolInfo(generic, code.Cancellation);
        var found = (info.Symbol ?? info.CandidateSymbols.FirstOrDefault())?.Definition();
        var parameters = (found as IMethodSymbol)?.TypeParameters ?? (found as INamedTypeSymbol)?.TypeParameters;
        return found switch
        {
            null or IErrorTypeSymbol => Exposure.Calls,
            _ when code.Owns(found) =>
                Most(Exposure.Constructs, parameters?.ElementAtOrDefault(index) is { } used ? OfTypeParameter(used) : default),
            _ when (s_inertGenerics.Contains(found.Name) && found.IsPlatform())
                || found.IsUnder("System.Collections", "System.Threading", "System.Linq", "Topology") => Exposure.None,
            _ => found.IsPlatform() ? Exposure.Constructs : Exposure.Calls,
        };
    }
}
