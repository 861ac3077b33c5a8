namespace Topology.Faults.Tests;

/// <summary>The example on each rule's page shows its fault when it runs, and each remedy there ends it.</summary>
public sealed class RunTests
{
    private const string Hangs = "the program hangs";

    // The example runs as a function, so that a hang or an exception becomes a line of output. A hang is called only
    // when no work is left to run and no timer to fire, so that a slow machine cannot pass for one.
    private const string Harness = $$"""
        var example = Task.Run(ExampleAsync);
        for (var idle = 0; !example.IsCompleted && idle < 20; Thread.Sleep(25))
        {
            ThreadPool.GetMaxThreads(out var most, out _);
            ThreadPool.GetAvailableThreads(out var free, out _);
            idle = free == most && ThreadPool.PendingWorkItemCount == 0 && Timer.ActiveCount == 0 ? idle + 1 : 0;
        }

        Console.WriteLine(example.IsCompleted ? example.Exception?.InnerException?.GetType().Name : "{{Hangs}}");
        """;

    [Theory]
    [InlineData("TOPO101", Hangs, "opened closed done")]
    [InlineData("TOPO102", $"1 2 {Hangs}", "1 2 FormatException")]
    [InlineData("TOPO103", Hangs, "1 4 9")]
    [InlineData("TOPO104", "", "late")]
    [InlineData("TOPO105", "1 ChannelClosedException", "1 2")]
    [InlineData("TOPO106", "a b", "a b c")]
    [InlineData("TOPO107", "NotSupportedException", "1 waiting 7")]
    public async Task The_example_fails_and_each_remedy_works(string id, string faulty, string remedied)
    {
        var outputs = await Task.WhenAll(Pages.Code(id, "Example").Concat(Pages.Code(id, "Remedy")).Select(OutputAsync));

        Assert.Equal(faulty, outputs[0]);
        Assert.Equal([remedied], outputs.Skip(1).Distinct());
    }

    private static async Task<string> OutputAsync(string program)
    {
        var parts = program.Split("\n\n", 2);
        var printed = await Solutions.Of($"{parts[0]}\n{Harness}\nstatic async Task ExampleAsync()\n{{\n{parts[1]}}}").RunAsync();
        return printed.ReplaceLineEndings(" ").Trim();
    }
}
