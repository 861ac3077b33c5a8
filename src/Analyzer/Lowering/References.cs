using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>The nodes that use a member.</summary>
/// <param name="Unaccounted">A mention that may be a use and that no node stands for, as in code that does not compile.</param>
internal sealed record Uses(List<Node> Nodes, Location? Unaccounted);

/// <summary>Finds who uses a member by searching for its name, and lowers only the bodies that do.</summary>
internal sealed class References(CodeBase code)
{
    private const int FewMentions = 20;

    private readonly Dictionary<Field, Uses> _accesses = [];
    private readonly Dictionary<Body, Uses> _callers = [];
    private readonly Dictionary<(string Name, int MostArguments), ReceiverIndex> _receivers = [];
    private readonly Constructors _constructors = new(code);

    /// <summary>The loads and stores of a field. For an element of a tuple they cannot be listed.</summary>
    public Uses Accesses(Field field) => _accesses.GetOrAdd(field, _ =>
    {
        if (field.Symbol is not { } symbol)
        {
            return new Uses(field.CellAccesses ?? [], null);
        }

        bool IsAccess(Node node) => node.Instruction is Access access && access.Field == field;
        bool IsAccessorCall(Node node) => node.Instruction is Call { Callee.Method.AssociatedSymbol: { } called } && called.Same(symbol);
        var named = Named(symbol, symbol.ContainingType, node => IsAccess(node) || IsAccessorCall(node));
        return named with { Nodes = [.. named.Nodes.Concat(UnnamedUsers(symbol).SelectMany(code.NodesOf)).Where(IsAccess).Distinct()] };
    });

    /// <summary>The stores to a field. Those to a readonly one are found without a search.</summary>
    public List<Node> Stores(Field field) =>
    [
        .. (field.Symbol is IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null }
            ? WritersOfReadonly(field.Symbol).SelectMany(code.NodesOf)
            : Accesses(field).Nodes)
            .Where(node => node.Instruction is Store store && store.Field == field),
    ];

    public IEnumerable<Variable?> StoredValues(Field field) => Stores(field).Select(node => ((Store)node.Instruction).Value);

    /// <summary>The members that access a field without naming it: its initializers, and accessors that are called virtually.</summary>
    private IEnumerable<IMethodSymbol> UnnamedUsers(ISymbol member)
    {
        IMethodSymbol?[] accessors = member is IPropertySymbol property ? [property.GetMethod, property.SetMethod] : [];
        var isInitialized = code.DeclarationOf(member)
            is ParameterSyntax or VariableDeclaratorSyntax { Initializer: not null } or PropertyDeclarationSyntax { Initializer: not null };
        return accessors.OfType<IMethodSymbol>()
            .Where(accessor => accessor.IsOverridable() || code.Hierarchy.Slots(accessor).Any())
            .Concat(isInitialized ? CodeBase.InitializersOf(member) : []);
    }

    private static IEnumerable<IMethodSymbol> WritersOfReadonly(ISymbol member) =>
        CodeBase.InitializersOf(member)
            .Concat(member.ContainingType.GetMembers().OfType<IMethodSymbol>().Where(method => method.IsInitOnly));

    /// <summary>The nodes that may call the body or make a delegate of it.</summary>
    public Uses Callers(Body body) => _callers.GetOrAdd(body, _ =>
    {
        if (body.Parent is not null)
        {
            return new Uses(body.References, null);
        }

        var method = body.Method;
        if (body.IsConstructor)
        {
            return _constructors.Callers(method);
        }

        var slots = code.Hierarchy.Slots(method).ToList();
        var found = slots.Where(code.Owns).Prepend(method)
            .Select(slot => Named(slot.AssociatedSymbol ?? slot, method.ContainingType, node => node.Refers(slot) || Touches(node, slot)))
            .ToList();
        var started = slots.Any(slot => code.Hosting.IsStart(method.ContainingType, slot))
            ? method.ContainingType.SelfAndBases().SelectMany(type => type.InstanceConstructors).SelectMany(code.NodesOf)
            : [];
        return new Uses(
            [.. found.SelectMany(uses => uses.Nodes).Concat(started)
                .Where(node => node.Refers(method) || (IsVirtual(node) && slots.Any(slot => node.Refers(slot)))).Distinct()],
            found.Select(uses => uses.Unaccounted).FirstOrDefault(place => place is not null));
    });

    public bool IsConstructed(INamedTypeSymbol type)
    {
        bool IsFromOutside(Node call) => !call.Body.IsConstructor || !call.Body.Method.ContainingType.Same(type);
        return _constructors.NamedCreations(type).Any()
            || type.InstanceConstructors.Select(code.BodyOf).OfType<Body>().Any(body => Callers(body).Nodes.Exists(IsFromOutside));
    }

    /// <summary>Whether the uses in sight of a member that anyone may use are few enough to be worth following.</summary>
    public bool HasFewMentions(ISymbol member) => MentionsOf(member).Tokens.Count <= FewMentions;

    /// <summary>The mentions of a member's name wherever it is accessible.</summary>
    public Mentions MentionsOf(ISymbol member)
    {
        if (!IsPrivate(member))
        {
            return code.Names.Find(member.Name);
        }

        var scope = member.ContainingType.DeclaringSyntaxReferences;
        var all = NameIndex.Find(member.Name, scope.Select(part => part.SyntaxTree).Distinct());
        bool IsInScope(SyntaxToken token) => scope.Any(part => part.SyntaxTree == token.SyntaxTree && part.Span.Contains(token.Span));
        return all with { Tokens = all.Tokens.FindAll(IsInScope) };
    }

    private static bool IsVirtual(Node node) => node.Instruction is Reference { Callee.IsVirtual: true };

    /// <summary>Whether the node accounts for a mention of the accessor's property in some other way.</summary>
    private static bool Touches(Node node, IMethodSymbol accessor) => accessor.AssociatedSymbol is { } property && node.Instruction switch
    {
        Access access => property.Same(access.Field.Symbol),
        Reference reference => property.Same(reference.Callee?.Method.AssociatedSymbol),
        _ => false,
    };

    /// <param name="owner">The type of the objects on which the member is of interest.</param>
    private Uses Named(ISymbol member, INamedTypeSymbol owner, Func<Node, bool> isUse)
    {
        var nodes = new HashSet<Node>();
        var searched = new Dictionary<SyntaxNode, List<Node>>();
        var mentions = MentionsOf(member);
        var unaccounted = mentions.Skipped.FirstOrDefault();
        foreach (var name in Plausible(mentions, member, owner).Where(name => MayName(name, member)))
        {
            var uses = searched.GetOrAdd(CodeAround(name), _ => [.. code.NodesAround(name).Where(isUse)]);
            nodes.UnionWith(uses);
            if (!uses.Exists(use => StandsFor(use, name)))
            {
                unaccounted ??= name.GetLocation();
            }
        }

        return new Uses([.. nodes], unaccounted);
    }

    /// <summary>A node that all the names of one member's code have in common.</summary>
    private static SyntaxNode CodeAround(SimpleNameSyntax name) =>
        name.Ancestors().FirstOrDefault(node => node is MemberDeclarationSyntax or AccessorDeclarationSyntax) switch
        {
            GlobalStatementSyntax statement => statement.Parent!,
            BaseFieldDeclarationSyntax or BasePropertyDeclarationSyntax or null => name,
            var member => member,
        };

    private static bool StandsFor(Node use, SimpleNameSyntax name) =>
        use.Syntax.Contains(name) && (use.Syntax is not InvocationExpressionSyntax || name.Call() is not { } call || call == use.Syntax);

    /// <summary>The mentions whose receiver and number of arguments do not rule the member out.</summary>
    private IEnumerable<SimpleNameSyntax> Plausible(Mentions mentions, ISymbol member, INamedTypeSymbol owner)
    {
        var mostArguments = member.MostArguments();
        var names = mentions.Names.Where(name => (name.Call()?.ArgumentList.Arguments.Count ?? 0) <= mostArguments);
        var hasAnyQualifier = member is IMethodSymbol { IsExtensionMethod: true }
            or { IsStatic: true, ContainingType.TypeKind: TypeKind.Interface };
        if (IsPrivate(member) || hasAnyQualifier)
        {
            return names;
        }

        if (!member.IsStatic)
        {
            return _receivers.GetOrAdd((member.Name, mostArguments), _ => new ReceiverIndex(code, names)).On(code.Hierarchy.Family(owner));
        }

        var qualifiers = new HashSet<SimpleNameSyntax>(code.Hierarchy.Family(owner).SelectMany(code.Hierarchy.MentionsOf));
        return names.Where(name => name.Qualifier() is not SimpleNameSyntax type || qualifiers.Contains(type));
    }

    private static bool IsPrivate(ISymbol member) => member is IParameterSymbol or { DeclaredAccessibility: Accessibility.Private };

    private bool MayName(SimpleNameSyntax name, ISymbol member)
    {
        if (name.Parent is NameEqualsSyntax or NameColonSyntax { Parent: ArgumentSyntax } || SyntaxFacts.IsInNamespaceOrTypeContext(name)
            || name.Ancestors().Any(Syntaxes.IsNameOf))
        {
            return false;
        }

        var info = code.Model(name.SyntaxTree).GetSymbolInfo(name, code.Cancellation);
        return info.Symbol is { } symbol ? Means(symbol, member) : info.CandidateSymbols.IsEmpty || info.CandidateSymbols.Any(member.Same);
    }

    /// <summary>A property that overrides one accessor leaves the other to the property that it overrides.</summary>
    private static bool Means(ISymbol named, ISymbol member) => named.Same(member)
        || (named is IPropertySymbol property && (property.GetMethod is null || property.SetMethod is null)
            && member is IPropertySymbol { GetMethod: not null, SetMethod: not null } && property.SelfAndOverridden().Any(member.Same));
}
