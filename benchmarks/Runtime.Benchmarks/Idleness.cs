namespace Topology.Runtime.Benchmarks;

/// <summary>What channels cost once their traffic has stopped, and their receivers wait.</summary>
internal static class Idleness
{
    private const int Burst = 4096;

    // The pool's own threads spin for a moment before they sleep.
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(500);

    /// <summary>The memory of one empty channel, after a full collection.</summary>
    /// <param name="create">Creates such a channel.</param>
    /// <param name="bursts">How often it is filled and drained first.</param>
    /// <param name="length">How many messages it then holds.</param>
    public static long BytesKept(Func<Channel<object>> create, int bursts, int length)
    {
        var channels = new Channel<object>[500];
        var before = GC.GetTotalMemory(forceFullCollection: true);
        foreach (ref var channel in channels.AsSpan())
        {
            channel = create();
            for (var burst = 0; burst < bursts; burst++)
            {
                var ready = channel.Reader.WaitToReadAsync();
                for (var i = 0; i < length; i++)
                {
                    channel.Writer.TryWrite(channels);
                }

                _ = ready.IsCompleted && ready.Result;
                while (channel.Reader.TryRead(out _))
                {
                }
            }
        }

        var kept = GC.GetTotalMemory(forceFullCollection: true) - before;
        GC.KeepAlive(channels);
        return kept / channels.Length;
    }

    /// <returns>The processor time that the process uses in one second.</returns>
    public static async Task<TimeSpan> CpuInASecondAsync(IReadOnlyList<Channel<int>> channels)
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
