namespace Topology.Runtime.Evidence.Clients;

internal static class Faults
{
    /// <summary>Fails with the whole text of a fault, which <see cref="Assert.Null(object)"/> would cut short.</summary>
    public static void None(string? fault) => Assert.True(fault is null, fault);
}
