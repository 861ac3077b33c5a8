using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Hosted services. The constructor of one ends by spawning its start method, which ties each start to its own object. That
/// is right if an object is started at most once, so the start method is open wherever the code in sight may start it again.
/// </summary>
internal sealed class Hosting(CodeBase code)
{
    public const string ServiceType = "Microsoft.Extensions.Hosting.IHostedService";
    private const string BackgroundType = "Microsoft.Extensions.Hosting.BackgroundService";
    private const string Start = "StartAsync";

    private readonly Dictionary<ISymbol, Opening?> _restarts = new(SymbolEqualityComparer.Default);
    private readonly HostStarts _hosts = new(code);

    /// <summary>Whether the program itself asks a container for hosted services.</summary>
    public bool IsResolvedByProgram => ServiceMentions.Any(name => code.Frameworks.Has(FrameworkCalls.NameOf(Registrations.CallNaming(name)), Role.Resolves));

    /// <summary>Whether classes that are chosen at run time, or by another container, may be registered as hosted services.</summary>
    private bool HasUnreadRegistration => code.Names.Has("AsImplementedInterfaces") || code.Names.Has("GetInterfaces")
        || ServiceMentions.Any(name => name.Qualified().Parent is TypeOfExpressionSyntax or TypeArgumentListSyntax
            && code.Registrations.Direct(Registrations.CallNaming(name)) is null)
        || code.Frameworks.Uses(Role.Registers, name => name.Identifier.ValueText == "AddHostedService")
            .Exists(name => code.Registrations.Direct(name.Call()) is not { } read
                || (read.Implementation is ITypeParameterSymbol && !code.Registrations.Helpers.IsFollowed(read.Implementation)));

    private IEnumerable<SimpleNameSyntax> ServiceMentions => code.Names.Find("IHostedService").Names;

    /// <summary>The calls that add a hosted service by a factory or an instance.</summary>
    private List<Registration> Supplied => field ??=
    [
        .. code.Names.Find("AddHostedService").Names.Select(name => name.Call()).Concat(ServiceMentions.Select(Registrations.CallNaming))
            .Where(call => call is { ArgumentList.Arguments.Count: > 0 }).Distinct()
            .Select(code.Registrations.Direct).OfType<Registration>().Where(registration => registration is { IsHosted: true, Argument: not null }),
    ];

    private ReceiverIndex Starters => field ??= new ReceiverIndex(code, code.Names.Find(Start).Names);

    /// <summary>The method that the host calls to start the type, unless a base type in sight already has one.</summary>
    public static IMethodSymbol? StartOf(INamedTypeSymbol type)
    {
        if (type.BaseType.Is(BackgroundType))
        {
            return type.BaseType!.GetMembers("ExecuteAsync").OfType<IMethodSymbol>().FirstOrDefault();
        }

        return type.BaseType is { } parent && ServiceOf(parent) is not null
            ? null
            : ServiceOf(type)?.GetMembers(Start).OfType<IMethodSymbol>().FirstOrDefault();
    }

    /// <summary>Whether the host runs the method beside the other services, without waiting for it.</summary>
    public static bool RunsInBackground(IMethodSymbol start) => start.ContainingType.Is(BackgroundType);

    /// <summary>Whether a constructor in sight stands for the host's call of this slot on the type.</summary>
    public bool IsStart(INamedTypeSymbol type, IMethodSymbol slot) =>
        type.SelfAndBases().Where(code.Owns).Any(owner => slot.Same(StartOf(owner)));

    /// <summary>Why one object of the class may be started more than once; null if it cannot be.</summary>
    public Opening? WhyStartedAgain(INamedTypeSymbol service) => _restarts.GetOrAdd(service, _ => service switch
    {
        { IsRecord: true } => new("belongs to a record, whose copies are started too", "make the record a class"),
        _ when IsStartedByHand(service) => new("runs again when the program calls StartAsync", "leave it to the host to start the service"),
        _ when _hosts.MayStartAgain => new("runs again each time that the host is started", "start the host once: Run starts it too"),
        _ when code.Hierarchy.Family(service).Exists(MayBeAddedTwice) => new(
            "runs once for each registration that gives the host this object",
            "register it once, with AddHostedService, which drops duplicates"),
        _ => null,
    });

    /// <summary>Whether the host may start an object of the class that is made by this registration, or else by code out of sight.</summary>
    public bool MayStart(INamedTypeSymbol type, Registration? madeBy) => madeBy is { IsHosted: true }
        || HasUnreadRegistration
        || code.Boundary.MayBeUsedUnseen(type)
        || (madeBy is null
            ? !code.References.IsConstructed(type) || Supplied.Exists(registration => Gives(registration, type, anyNew: false))
            : madeBy.Service.Type is not { } service || !code.Owns(service) || code.Boundary.WhyVisible(service) is not null
                || Supplied.Exists(registration => Gives(registration, type, anyNew: true) && !MakesNew(registration)));

    /// <summary>The singleton registration of a hosted service's class whose object nothing starts, if there is one.</summary>
    public Registration? UnstartedRegistration(INamedTypeSymbol type) => ServiceOf(type) is null || WhyStartedAgain(type) is not null
        ? null
        : code.Registrations.Naming(type).FirstOrDefault(registration =>
            (registration.Implementation ?? registration.Service.Type).Same(type) && (registration.Argument is null || MakesNew(registration))
            && !MayStart(type, registration));

    /// <summary>Whether every object of the class is made for a registration that has no host start it.</summary>
    public bool IsNeverStarted(INamedTypeSymbol type) => UnstartedRegistration(type) is { } registration
        && code.Hierarchy.Family(type).Count == 1
        && type.InstanceConstructors.Select(code.BodyOf).All(constructor => constructor is not null && code.Boundary.WhyOpen(constructor) is null
            && code.References.Callers(constructor).Nodes.TrueForAll(caller =>
                registration.Call.Contains(caller.Syntax) || (caller.Body.IsConstructor && caller.Instruction is Call call && call.Receiver == caller.Body.This)));

    /// <summary>Whether a registration in sight has the host start an object of the class.</summary>
    public bool IsRegistered(INamedTypeSymbol type) =>
        code.Registrations.Naming(type).Any(registration => registration.IsHosted)
        || Supplied.Exists(registration => Registrations.ResultsOf(registration).Any(result => result is not null && code.TypeOf(result).Same(type)));

    private static INamedTypeSymbol? ServiceOf(INamedTypeSymbol type) => type.AllInterfaces.FirstOrDefault(contract => contract.Is(ServiceType));

    private bool MakesNew(Registration registration) => Registrations.ResultsOf(registration).All(code.Registrations.IsNew);

    /// <summary>Whether the factory or instance of a registration may be an object of the class that it did not make with <c>new</c>.</summary>
    /// <param name="anyNew">Also one that it has from the container.</param>
    private bool Gives(Registration registration, INamedTypeSymbol type, bool anyNew) => Registrations.ResultsOf(registration).Any(result =>
        !code.Registrations.IsNew(result)
        && (anyNew || code.Registrations.ResolvedBy(result) is null)
        && (result is null || code.TypeOf(result) is not INamedTypeSymbol { TypeKind: not TypeKind.Error } written
            || type.SelfAndBases().Concat(type.AllInterfaces).Any(written.Same)));

    /// <summary>Whether the registrations may give the host one object of the class more than once.</summary>
    private bool MayBeAddedTwice(INamedTypeSymbol type)
    {
        bool IsInFollowedHelper(Registration registration) =>
            Registrations.ResultsOf(registration).All(result => result is not null && code.Registrations.Helpers.IsFollowed(code.TypeOf(result)));
        var byHelpers = type.SelfAndBases().Concat(type.AllInterfaces).Where(code.Owns).SelectMany(code.Registrations.Naming)
            .Where(registration => registration is { IsHosted: true, Argument: { } factory } && !registration.Call.Contains(factory));
        var adding = Supplied.Where(registration => Gives(registration, type, anyNew: true) && !IsInFollowedHelper(registration))
            .Concat(byHelpers).Distinct().ToList();
        bool IsDropped(Registration registration) => code.Containers.DropsDuplicates(registration, () => true);
        bool IsOfOneHost(ExpressionSyntax? result) => code.Registrations.ResolvedBy(result) is not null
            || (result is IdentifierNameSyntax name && code.MeaningsOf(name) is [ILocalSymbol]);

        return HasUnreadFactory() || (adding.Count > 0 && (
            (code.Containers.WhyMoreHosts is not null && !adding.SelectMany(Registrations.ResultsOf).All(IsOfOneHost))
            || !(adding.TrueForAll(registration => IsDropped(registration) && registration.Identity == adding[0].Identity)
                || code.Executions.AtMostOnce(adding.SelectMany(NodesOf)))));
    }

    private IEnumerable<Node> NodesOf(Registration registration) => code.NodesAt(registration.Call)
        .Where(node => registration.Call.Contains(registration.Argument) ? node.Instruction is Register : node.Instruction is Call { Builds: null });

    /// <summary>Whether a call that is not understood gives the host a factory or an object, which may be any.</summary>
    private bool HasUnreadFactory() => ServiceMentions.Select(name => name.Qualified().Parent switch
    {
        TypeArgumentListSyntax => Registrations.CallNaming(name),
        TypeOfExpressionSyntax { Parent: ArgumentSyntax argument } => argument.Parent!.Parent,
        _ => null,
    })
        .Concat(code.Names.Find("AddHostedService").Names.Select(name => name.Call()))
        .OfType<SyntaxNode>()
        .Any(call => code.Registrations.Direct(call) is null && call.ChildNodes().OfType<ArgumentListSyntax>().SelectMany(list => list.Arguments)
            .Any(argument => code.TypeOf(argument.Expression) is not ({ TypeKind: TypeKind.Enum } or { Name: "Type" or "TypeInfo" or "IServiceCollection" })));

    private bool IsStartedByHand(INamedTypeSymbol service)
    {
        var family = code.Hierarchy.Family(service);
        var starts = family.SelectMany(type => type.SelfAndBases().Concat(type.AllInterfaces)).SelectMany(owner => owner.GetMembers(Start)).ToList();

        // An interface of the program can have a StartAsync that the service's own one implements.
        bool IsStart(IMethodSymbol method) => method.SelfAndOverridden().Any(slot => slot.ContainingType.Is(ServiceType) || slot.ContainingType.Is(BackgroundType));
        bool Starts(IMethodSymbol method) => IsStart(method) || family.SelectMany(type => Hierarchy.Resolve(type, method)).Any(IsStart);
        return Starters.On(family, starts).Any(name => code.MeaningsOf(name).OfType<IMethodSymbol>().Any(Starts) && !ContinuesStart(name))
            || starts.OfType<IMethodSymbol>().Any(slot => slot.IsAbstract && code.Owns(slot) && Starts(slot) && code.Boundary.WhyVisible(slot) is not null);
    }

    /// <summary>Whether it is the one <c>base.StartAsync</c> of an override, which runs at most once for each start.</summary>
    private bool ContinuesStart(SimpleNameSyntax name)
    {
        static bool IsOverride(Body body) => body is { Parent: null, Method: { IsOverride: true, Name: Start } };
        static bool CallsBase(Node node) => node.Instruction is Reference { Callee: { Method.Name: Start, IsVirtual: false } } call
            && call.Receiver == node.Body.Unit[0].This;

        var calls = code.NodesAround(name).Where(CallsBase).ToList();
        return name.Parent is MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax }
            && calls.TrueForAll(call => call.Instruction is Call && IsOverride(call.Body) && !call.Later.Any(calls.Contains));
    }
}
