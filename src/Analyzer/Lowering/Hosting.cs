namespace Topology.Analyzer.Lowering;

/// <summary>
/// The generic host. It is taken to start each hosted service once, so a service's constructor ends by
/// spawning its start method, and to make one instance for each singleton registration that runs.
/// </summary>
internal sealed class Hosting(CodeBase code)
{
    private const string Namespace = "Microsoft.Extensions.Hosting.";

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

    /// <summary>The class of the program that a call registers as a singleton for the container to construct.</summary>
    public INamedTypeSymbol? RegisteredBy(IMethodSymbol method) =>
        Library.MeaningOf(method) == Meaning.RegisterSingleton && method.Definition().Parameters.Length == 1
        && method.TypeArguments.LastOrDefault() is INamedTypeSymbol { TypeKind: TypeKind.Class } type && code.Owns(type) ? type : null;

    private static INamedTypeSymbol? ServiceOf(INamedTypeSymbol type) =>
        type.AllInterfaces.FirstOrDefault(contract => contract.Is(Namespace + "IHostedService"));
}
