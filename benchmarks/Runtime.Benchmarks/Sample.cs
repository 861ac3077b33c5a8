using System.Diagnostics;

namespace Topology.Runtime.Benchmarks;

/// <summary>What one message cost in one run: elapsed time, processor time of the whole process, and allocation.</summary>
internal readonly record struct Sample(double Nanoseconds, double CpuNanoseconds, double Bytes)
{
    public static async Task<Sample> TakeAsync(Contestant contestant, int count)
    {
        var bytes = GC.GetTotalAllocatedBytes(precise: true);
        var cpu = Environment.CpuUsage.TotalTime;
        var start = Stopwatch.GetTimestamp();
        await contestant.RunAsync(count);
        return new Sample(
            Stopwatch.GetElapsedTime(start).TotalNanoseconds / count,
            (Environment.CpuUsage.TotalTime - cpu).TotalNanoseconds / count,
            (double)(GC.GetTotalAllocatedBytes(precise: true) - bytes) / count);
    }
}
