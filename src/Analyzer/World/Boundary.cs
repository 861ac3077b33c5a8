using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>How much of a library its owner declares to be used by no code out of sight.</summary>
internal enum Closure
{
    None,

    /// <summary>Its internals, in spite of <c>InternalsVisibleTo</c>.</summary>
    Internals,

    /// <summary>All of it: it is analysed as an executable is.</summary>
    All,
}

/// <summary>Decides what code out of sight can reach. Each answer is a reason to follow the member's name, or null.</summary>
internal sealed class Boundary(CodeBase code, Closure closure)
{
    private readonly Dictionary<Body, string?> _bodies = [];
    private readonly Reflection _reflection = new(code);
    private readonly CompilerCalls _compiler = new(code);

    /// <summary>Whether the runtime calls the body, and does so once: the entry point or a static constructor.</summary>
    public bool RunsOnce(Body body) => body is { Parent: null, Method: { IsStatic: true, ContainingType.IsGenericType: false } method }
        && (method.MethodKind == MethodKind.StaticConstructor || (code.IsExecutable && Symbols.IsMain(method.Name)));

    /// <summary>Why the body may be called by something other than its <see cref="References.Callers"/>.</summary>
    public string? WhyOpen(Body body) => body.Parent is not null ? null : _bodies.GetOrAdd(body, _ =>
        WhyOpen(body.Method) ?? body switch
        {
            _ when body.Syntax.IsInExtensionBlock() => "is an extension member, whose calls are not followed",
            _ when RunsOnce(body) && body.Method.MethodKind != MethodKind.Ordinary => null,
            _ when code.References.Callers(body).Unaccounted is not null => "is named in code that does not compile",
            _ => code.References.Callers(body).Nodes is [] ? WhyCalledUnseen(body) : null,
        });

    /// <summary>Why the field may be read by something other than its <see cref="References.Accesses"/>.</summary>
    public string? WhyReadable(Field field) => field.Symbol switch
    {
        null when field.CellAccesses is not null => null,
        null => field.IsStatic ? "is used by reference" : "is part of a value that is lost from sight",
        { ContainingType: var type } when type.Has("System.Runtime.CompilerServices.InlineArrayAttribute") =>
            "is an element of an inline array",
        { } symbol when _compiler.MayDeconstruct(symbol) => "can be read by deconstruction",
        IPropertySymbol { GetMethod: { } getter } => WhyExposed(getter) ?? WhyCalledByPattern(getter) ?? WhyUnlisted(field),
        var symbol => WhyExposed(symbol) ?? WhyUnlisted(field),
    };

    /// <summary>Whether every store to the field is among its <see cref="References.Accesses"/>.</summary>
    public bool SeesAllStores(Field field) => field.Symbol switch
    {
        null => field.CellAccesses is not null,
        { IsStatic: true } symbol when IsThreadStatic(symbol) => false,
        IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null } => true,
        var symbol => (WhyExposed((symbol as IPropertySymbol)?.SetMethod ?? symbol) ?? WhyUnlisted(field)) is null,
    };

    /// <summary>Whether a virtual call of the method on the type can run code other than its <see cref="Hierarchy.Targets"/>.</summary>
    public bool IsExtensible(INamedTypeSymbol type, IMethodSymbol method) =>
        !code.Owns(type)
        || code.Hierarchy.Family(type).Exists(member => Hierarchy.MayHide(member, method))
        || (type.TypeKind == TypeKind.Interface
            && (_reflection.MayImplement(type) || code.Hierarchy.Family(type).All(member => member.IsAbstract)))
        || code.Hierarchy.Family(type).Any(member => !member.IsSealed && WhyVisible(member) is not null
            && (method.ContainingType.TypeKind == TypeKind.Interface || Hierarchy.Resolve(member, method).Any(target => !target.IsSealed)));

    private static bool IsThreadStatic(ISymbol member) => member.ContainingType.GetMembers().OfType<IFieldSymbol>()
        .Any(stored => member.Same(stored.AssociatedSymbol ?? stored) && stored.Has("System.ThreadStaticAttribute"));

    private string? WhyUnlisted(Field field) =>
        code.References.Accesses(field).Unaccounted is null ? null : "is named in code that does not compile";

    private string? WhyOpen(IMethodSymbol method)
    {
        var type = method.ContainingType;
        if (method.MethodKind == MethodKind.StaticConstructor)
        {
            return type.IsGenericType ? "runs once for each instantiation of its type" : null;
        }

        if (method.Name == WellKnownMemberNames.TopLevelStatementsEntryPointMethodName)
        {
            return code.IsExecutable ? null : "is not the entry point of an executable";
        }

        if ((WhyExposed(method) ?? WhyCalledByPattern(method)) is { } reason)
        {
            return reason;
        }

        var open = code.Hierarchy.Slots(method).FirstOrDefault(slot => IsOpenSlot(type, slot));
        return open is null ? null : $"can be called as {open.Describe()}";
    }

    private bool IsOpenSlot(INamedTypeSymbol type, IMethodSymbol slot) => code.Owns(slot)
        ? (WhyVisible(slot) ?? _reflection.WhyReached(slot, onSubtypes: false)) is not null
        : !code.Hosting.IsStart(type, slot) || code.Hosting.MayStartAgain(type);

    /// <summary>Why code out of sight can use the member by its own name, or by one that does not resolve.</summary>
    private string? WhyExposed(ISymbol member) => WhyVisible(member) ?? _reflection.WhyReached(member)
        ?? (member is IMethodSymbol method && code.Hierarchy.HasUnresolvedSlot(method)
            ? "may implement a member that is out of sight"
            : null);

    /// <summary>Why a method that nothing in sight calls may not be dead.</summary>
    private string? WhyCalledUnseen(Body body) => body.Method switch
    {
        { MethodKind: not MethodKind.Ordinary } => null,

        // Any object may have been handed to a library that serves its methods to remote callers.
        { DeclaredAccessibility: Accessibility.Public } method when !method.IsStatic || (_reflection.LooksUpMembers && !RunsOnce(body)) =>
            "is called by nothing in sight, and so perhaps by reflection",
        { ContainingType: var type } when IsPartial(body.Syntax)
            || (IsPartial(body.Syntax.Parent) && type.SelfAndBases().Any(parent => parent.TypeKind == TypeKind.Error)) =>
            "is called by nothing in sight, and so perhaps by a generated part of its type",
        _ => null,
    };

    private static bool IsPartial(SyntaxNode? declaration) =>
        declaration is MemberDeclarationSyntax member && member.Modifiers.Any(SyntaxKind.PartialKeyword);

    private string? WhyCalledByPattern(IMethodSymbol method) =>
        _compiler.MayCall(method) ? "can be called by code that the compiler writes" : null;

    public string? WhyVisible(ISymbol member)
    {
        var (isInternal, isProtected) = (false, false);
        for (var symbol = member; symbol is not (null or INamespaceSymbol); symbol = symbol.ContainingSymbol)
        {
            switch (symbol.DeclaredAccessibility)
            {
                case Accessibility.Public:
                    break;
                case Accessibility.Protected or Accessibility.ProtectedOrInternal when !symbol.ContainingType.IsSealed:
                    isProtected = true;
                    break;
                case Accessibility.Internal or Accessibility.ProtectedOrInternal or Accessibility.ProtectedAndInternal:
                    isInternal = true;
                    break;
                default:
                    return null;
            }
        }

        if (code.Program is { IsApplication: true, Unseen.HasMissingProjects: false })
        {
            return null;
        }

        var isInExecutable = code.IsExecutable && member.ContainingAssembly.Same(code.Program.Main.Assembly);
        if (!isInternal && !isInExecutable && closure != Closure.All)
        {
            return isProtected ? "is protected" : "is public";
        }

        return closure == Closure.None && member.ContainingAssembly.Has("System.Runtime.CompilerServices.InternalsVisibleToAttribute")
            ? "is open to other assemblies by InternalsVisibleTo"
            : null;
    }
}
