namespace Topology.Runtime.Benchmarks;

/// <summary>What channels cost once their traffic has stopped, and their receivers wait.</summary>
internal static class Idleness
{
    private const int Burst = 4096;

    // The pool's own threads spin for a moment before they sleep.
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(500);

    /// <returns>The processor time that the process uses in one second.</returns>
    public static async Task<TimeSpan> MeasureAsync(IReadOnlyList<Channel<int>> channels)
    {
        var receivers = Task.WhenAll(channels.Select(channel => channel.Reader.ReadAllAsync().SumAsync().AsTask()));
        await Task.WhenAll(channels.Select(channel => Workloads.WriteAsync(channel, 0, Burst, default)));
        await Task.Delay(Settling);

        var before = Environment.CpuUsage.TotalTime;
        await Task.Delay(TimeSpan.FromSeconds(1));
        var used = Environment.CpuUsage.TotalTime - before;

        foreach (var channel in channels)
        {
            channel.Writer.Complete();
        }

        Array.ForEach(await receivers, sum => Arrival.Check(Burst, sum));
        return used;
    }
}
