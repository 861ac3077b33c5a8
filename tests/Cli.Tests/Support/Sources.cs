namespace Topology.Cli.Tests.Support;

internal static class Sources
{
    /// <summary>A program with one <c>Chan</c> that can be specialised, on line 1.</summary>
    public const string Specialisable = """
        var ping = Topology.Chan.Create<int>();
        _ = Task.Run(() => ping.Send(1));
        Console.WriteLine(ping.Receive());
        """;

    /// <summary>A class, on one line, with a channel in a field of the given name.</summary>
    public static string Holding(string name) =>
        $"class Holds_{name} {{ readonly object {name} = System.Threading.Channels.Channel.CreateUnbounded<int>(); }}";
}
