using System.Globalization;

namespace Topology.Runtime.Evidence.Clients;

/// <summary>How hard the random tests try.</summary>
internal static class Effort
{
    /// <summary>A number that suits every build, multiplied by <c>TOPOLOGY_EFFORT</c>.</summary>
    public static int Times(int usual) => usual * Setting("TOPOLOGY_EFFORT", otherwise: 1);

    public static int Setting(string variable, int otherwise) => System.Environment.GetEnvironmentVariable(variable) switch
    {
        null or "" => otherwise,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number > 0 => number,
        var text => throw new InvalidOperationException($"{variable} must be a positive whole number, but is '{text}'."),
    };
}
