using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// The generic host. It is taken to start each hosted service once, so a service's constructor ends by
/// spawning its start method, and to make one instance for each singleton registration that runs.
/// </summary>
internal sealed class Hosting(CodeBase code)
{
    private const string Namespace = "Microsoft.Extensions.Hosting.";

    private readonly Dictionary<ISymbol, bool> _restarts = new(SymbolEqualityComparer.Default);

    /// <summary>The method that the host calls to start the type, unless a base type in sight already has one.</summary>
    public static IMethodSymbol? StartOf(INamedTypeSymbol type)
    {
        if (type.BaseType.Is(Namespace + "BackgroundService"))
        {
            return type.BaseType!.GetMembers("ExecuteAsync").OfType<IMethodSymbol>().FirstOrDefault();
        }

        return type.BaseType is { } parent && ServiceOf(parent) is not null
            ? null
            : ServiceOf(type)?.GetMembers("StartAsync").OfType<IMethodSymbol>().FirstOrDefault();
    }

    /// <summary>Whether a constructor in sight stands for the host's call of this slot on the type.</summary>
    public bool IsStart(INamedTypeSymbol type, IMethodSymbol slot) => type.SelfAndBases().Where(code.Owns).Any(owner => slot.Same(StartOf(owner)));

    /// <summary>Whether the service can be started in some other way too: as a clone, or by the program, through the host's own members.</summary>
    public bool MayStartAgain(INamedTypeSymbol service) => _restarts.GetOrAdd(service, _ =>
    {
        var names = code.Names.Find("StartAsync").Tokens.Select(token => token.Parent).OfType<SimpleNameSyntax>();
        return service.IsRecord || new ReceiverIndex(code, names).On(code.Hierarchy.Family(service)).Any(name => Starts(name) && !ContinuesStart(name));
    });

    /// <summary>The class of the program that a call registers as a singleton for the container to construct.</summary>
    public INamedTypeSymbol? RegisteredBy(IMethodSymbol method) =>
        Library.MeaningOf(method) == Meaning.RegisterSingleton && method.Definition().Parameters.Length == 1
        && method.TypeArguments.LastOrDefault() is INamedTypeSymbol { TypeKind: TypeKind.Class } type && code.Owns(type) ? type : null;

    private bool Starts(SimpleNameSyntax name)
    {
        var info = code.Model(name.SyntaxTree).GetSymbolInfo(name, code.Cancellation);
        return info.CandidateSymbols.Append(info.Symbol).OfType<IMethodSymbol>().SelectMany(Symbols.SelfAndOverridden)
            .Any(method => method.ContainingType.Is(Namespace + "IHostedService") || method.ContainingType.Is(Namespace + "BackgroundService"));
    }

    /// <summary>Whether it is the one <c>base.StartAsync</c> of an override, which runs at most once for each start.</summary>
    private bool ContinuesStart(SimpleNameSyntax name)
    {
        static bool IsStart(Node node) => node.Instruction is Reference { Callee.Method.Name: "StartAsync" };
        var calls = code.NodesAround(name).Where(node => IsStart(node) && node.Instruction is Reference { Callee.IsVirtual: false } call
            && call.Receiver == node.Body.Unit[0].This).ToList();
        return name.Parent is MemberAccessExpressionSyntax { Expression: BaseExpressionSyntax }
            && calls.TrueForAll(call => call is { Instruction: Call, Body: { Parent: null, Method: { IsOverride: true, Name: "StartAsync" } } }
                && !call.Successors.Reach(later => later.Successors).Any(calls.Contains));
    }

    private static INamedTypeSymbol? ServiceOf(INamedTypeSymbol type) =>
        type.AllInterfaces.FirstOrDefault(contract => contract.Is(Namespace + "IHostedService"));
}
