using System.Text;

namespace Topology.Cli;

internal static class Program
{
    public static Task<int> RunAsync(string[] args)
    {
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return CommandLine.RunAsync(args, Terminal.OfProcess());
    }

    private static Task<int> Main(string[] args) => PrecompiledRoslyn.Find() is { } context ? context.RunAsync(args) : RunAsync(args);
}
