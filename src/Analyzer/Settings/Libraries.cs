namespace Topology.Analyzer.Settings;

/// <summary>What the libraries that a compilation references can do.</summary>
internal static class Libraries
{
    /// <summary>The runtime's factory class. A type of the user's that only has its name does not count.</summary>
    public static INamedTypeSymbol? ChanIn(Compilation compilation) =>
        compilation.GetTypeByMetadataName("Topology.Chan") is { ContainingAssembly.Name: "Topology.Runtime" } chan ? chan : null;

    public static INamedTypeSymbol? BoundedOptionsIn(Compilation compilation) =>
        compilation.GetTypeByMetadataName("System.Threading.Channels.BoundedChannelOptions");

    public static INamedTypeSymbol? UnboundedOptionsIn(Compilation compilation) =>
        compilation.GetTypeByMetadataName("System.Threading.Channels.UnboundedChannelOptions");

    public static bool CanReferenceRuntime(Compilation compilation) => MajorVersionOf(compilation.ObjectType) >= 8;

    /// <summary>Before .NET 10, a built-in channel of capacity 0 is no rendezvous: its creation throws.</summary>
    public static bool AcceptZeroCapacity(Compilation compilation) => MajorVersionOf(BoundedOptionsIn(compilation)) >= 10;

    private static int MajorVersionOf(INamedTypeSymbol? type) => type?.ContainingAssembly?.Identity.Version.Major ?? 0;
}
