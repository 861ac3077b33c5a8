using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// The generic host. It is taken to start each hosted service once, so a service's constructor ends by
/// spawning its start method, and to make one instance for each singleton registration that runs.
/// </summary>
internal sealed class Hosting(CodeBase code)
{
    private const string Service = "Microsoft.Extensions.Hosting.IHostedService";
    private const string Background = "Microsoft.Extensions.Hosting.BackgroundService";
    private const string Start = "StartAsync";

    private readonly Dictionary<ISymbol, bool> _restarts = new(SymbolEqualityComparer.Default);

    private ReceiverIndex Starters => field ??= new ReceiverIndex(code, code.Names.Find(Start).Names);

    /// <summary>The method that the host calls to start the type, unless a base type in sight already has one.</summary>
    public static IMethodSymbol? StartOf(INamedTypeSymbol type)
    {
        if (type.BaseType.Is(Background))
        {
            return type.BaseType!.GetMembers("ExecuteAsync").OfType<IMethodSymbol>().FirstOrDefault();
        }

        return type.BaseType is { } parent && ServiceOf(parent) is not null
            ? null
            : ServiceOf(type)?.GetMembers(Start).OfType<IMethodSymbol>().FirstOrDefault();
    }

    /// <summary>Whether a constructor in sight stands for the host's call of this slot on the type.</summary>
    public bool IsStart(INamedTypeSymbol type, IMethodSymbol slot) =>
        type.SelfAndBases().Where(code.Owns).Any(owner => slot.Same(StartOf(owner)));

    /// <summary>Whether the service can also be started in another way: as a clone, or by the program itself.</summary>
    public bool MayStartAgain(INamedTypeSymbol service) => service.IsRecord || _restarts.GetOrAdd(service, _ =>
    {
        var family = code.Hierarchy.Family(service);
        var owners = family.SelectMany(Symbols.SelfAndBases).Concat(service.AllInterfaces);
        return Starters.On(family, owners.SelectMany(owner => owner.GetMembers(Start))).Any(name => Starts(name) && !ContinuesStart(name));
    });

    /// <summary>The class of the program that a call registers as a singleton for the container to construct.</summary>
    public INamedTypeSymbol? RegisteredBy(IMethodSymbol method) =>
        Library.MeaningOf(method) == Meaning.RegisterSingleton && method.Definition().Parameters.Length == 1
        && method.TypeArguments.LastOrDefault() is INamedTypeSymbol { TypeKind: TypeKind.Class } type && code.Owns(type) ? type : null;

    private bool Starts(SimpleNameSyntax name) => code.MeaningsOf(name).OfType<IMethodSymbol>().SelectMany(Symbols.SelfAndOverridden)
        .Any(method => method.ContainingType.Is(Service) || method.ContainingType.Is(Background));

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

    private static INamedTypeSymbol? ServiceOf(INamedTypeSymbol type) =>
        type.AllInterfaces.FirstOrDefault(contract => contract.Is(Service));
}
