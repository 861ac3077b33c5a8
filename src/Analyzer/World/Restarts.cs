using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Tells whether one hosted service may be started twice: by the program, by a second start of the host, or as a duplicate.
/// </summary>
internal sealed class Restarts(CodeBase code)
{
    private readonly Dictionary<ISymbol, Opening?> _known = new(SymbolEqualityComparer.Default);

    public HostStarts Hosts => field ??= new(code);

    private ReceiverIndex Starters => field ??= new ReceiverIndex(code, code.Names.Find(Hosting.StartName).Names);

    /// <summary>Why one object of the class may be started more than once; null if it cannot be.</summary>
    public Opening? Why(INamedTypeSymbol service) => _known.GetOrAdd(service, _ => service switch
    {
        { IsRecord: true } => new("belongs to a record, whose copies are started too", "make the record a class"),
        _ when IsStartedByHand(service) => new("runs again when the program calls StartAsync", "leave it to the host to start the service"),
        _ when Hosts.MayStartAgain => new("runs again each time that the host is started", "start the host once: Run starts it too"),
        _ when HasUnreadFactory() || code.Hierarchy.Family(service).Exists(MayBeAddedTwice) => new(
            "runs once for each registration that gives the host this object",
            "register it once, with AddHostedService, which drops duplicates"),
        _ => null,
    });

    private static bool IsStart(IMethodSymbol method) =>
        method.SelfAndOverridden().Any(slot => slot.ContainingType.Is(Registration.HostedService) || Hosting.IsOfBackgroundService(slot));

    /// <summary>Whether the registrations may give the host one object of the class more than once.</summary>
    private bool MayBeAddedTwice(INamedTypeSymbol type)
    {
        var adding = code.Hosting.Supplied.FindAll(registration => code.Hosting.MayGive(registration, type));
        if (adding.Count == 0)
        {
            return false;
        }

        // Each host that a test starts has its own container and its own locals, but not its own static fields.
        bool IsOfOneHost(Registration made) => made.Forwards is not null
            || Registrations.ResultsOf(made).All(result => result is IdentifierNameSyntax name && code.MeaningsOf(name) is [ILocalSymbol]);
        bool IsDuplicate(Registration made) => made.Identity == adding[0].Identity && code.Containers.DropsDuplicates(made, () => true);
        var nodes = adding.SelectMany(NodesOf).ToList();
        var runsOnce = nodes.Distinct().Count() == nodes.Count && code.Executions.AtMostOnce(nodes);
        return code.Containers.Descriptors.MayBeReused || MayGiveStarted(adding, type)
            || (code.Containers.MayHaveMoreHosts && !adding.TrueForAll(IsOfOneHost))
            || !(runsOnce || adding.TrueForAll(IsDuplicate));
    }

    /// <summary>Whether a factory may give the object that another registration has made for the host, which can publish itself.</summary>
    private bool MayGiveStarted(List<Registration> adding, INamedTypeSymbol type)
    {
        bool MakesItsOwn(Registration made) => Registrations.ResultsOf(made).All(code.Registrations.IsNew);
        bool ForwardsToNew(Registration made) => made.Forwards is { } service
            && code.Registrations.All.TrueForAll(other => !other.Service.Type.Same(service) || other.IsHosted || MakesItsOwn(other));
        return !adding.TrueForAll(ForwardsToNew)
            && code.Registrations.All.Except(adding).Any(made => made.IsHosted && code.Hosting.MayBeOf(made, type));
    }

    /// <summary>The node of the registration itself, or of the call of the generic helper that makes it.</summary>
    private IEnumerable<Node> NodesOf(Registration registration) => code.NodesAt(registration.Call).Where(node =>
        registration.Call.Contains(registration.Argument) ? node.Instruction is Register : node.Instruction is Call { Builds: null });

    /// <summary>Whether a registration that is not understood may give the host a factory or an object, which may be any.</summary>
    private bool HasUnreadFactory()
    {
        var names = code.Hosting.MayHaveServiceType
            ? code.Frameworks.Candidates(Role.Registers).Concat(code.Frameworks.Candidates(Role.Describes)).ToList()
            : [.. code.Names.Find("AddHostedService").Names];
        var descriptors = code.Hosting.MayHaveServiceType ? code.Names.Find("ServiceDescriptor").Names.Select(DescriptorMadeBy) : [];
        var calls = names.Select(name => name.Call()).Concat(descriptors).OfType<SyntaxNode>();

        // A method that is made into a delegate is given arguments that cannot be seen here.
        return names.Exists(name => name.Call() is null && name.MayBeUse() && code.Frameworks.Has(name, Role.Registers))
            || (code.Hosting.MayHaveServiceType && code.Containers.Descriptors.MayAddUnread)
            || calls.Where(call => code.Registrations.Direct(call) is null)
                .SelectMany(call => call.ChildNodes().OfType<ArgumentListSyntax>().SelectMany(list => list.Arguments))
                .Any(argument => code.TypeOf(argument.Expression)
                    is not ({ TypeKind: TypeKind.Enum } or { Name: "Type" or "TypeInfo" or "IServiceCollection" }));

        static SyntaxNode? DescriptorMadeBy(SimpleNameSyntax name) => name.Qualified().Parent is MemberAccessExpressionSyntax member
            ? member.Parent as InvocationExpressionSyntax
            : name.Qualified().Parent as ObjectCreationExpressionSyntax;
    }

    private bool IsStartedByHand(INamedTypeSymbol service)
    {
        var family = code.Hierarchy.Family(service);
        var starts = family.SelectMany(type => type.SelfAndBases().Concat(type.AllInterfaces))
            .SelectMany(owner => owner.GetMembers(Hosting.StartName)).OfType<IMethodSymbol>().ToList();

        // An interface of the program can have a StartAsync that the service's own one implements.
        bool Starts(IMethodSymbol method) => IsStart(method) || family.SelectMany(type => Hierarchy.Resolve(type, method)).Any(IsStart);
        bool MayStart(SimpleNameSyntax name) => code.MeaningsOf(name).OfType<IMethodSymbol>().Any(Starts)
            ? !ContinuesStart(name)
            : name.Qualifier() is { } receiver && code.TypeOf(receiver) is { TypeKind: TypeKind.Dynamic };
        return Starters.On(family, starts).Any(MayStart)
            || starts.Exists(slot => slot.IsAbstract && code.Owns(slot) && Starts(slot) && code.Boundary.WhyVisible(slot) is not null)
            || code.Lookups.MayFindMethod(Hosting.StartName, service);
    }

    /// <summary>Whether it is the one <c>base.StartAsync</c> of an override, which runs at most once for each start.</summary>
    private bool ContinuesStart(SimpleNameSyntax name)
    {
        static bool IsOverride(Body body) => body is { Parent: null, Method: { IsOverride: true, Name: Hosting.StartName } };
        static bool CallsBase(Node node) =>
            node.Instruction is Reference { Callee: { Method.Name: Hosting.StartName, IsVirtual: false } } call
            && call.Receiver == node.Body.Unit[0].This;

        var calls = code.NodesAround(name).Where(CallsBase).ToList();
        return name.Parent is MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax }
            && calls.TrueForAll(call => call.Instruction is Call && IsOverride(call.Body) && !call.Later.Any(calls.Contains));
    }
}
