using Microsoft.Coyote.Random;

// What Coyote cannot control. The runtime's files find these types before the ones in System, being in this namespace.
namespace Topology;

/// <summary>A pool that gives each item a thread of its own, and so may run them in any order.</summary>
internal static class ThreadPool
{
    /// <summary>While this is set, items are only put here, for a test to run in order.</summary>
    public static Queue<IThreadPoolWorkItem>? Held { get; set; }

    public static long PendingWorkItemCount => Held?.Count ?? 0;

    public static void UnsafeQueueUserWorkItem(IThreadPoolWorkItem item, bool preferLocal)
    {
        if (Held is null)
        {
            Start(item);
        }
        else
        {
            Held.Enqueue(item);
        }
    }

    private static void Start(IThreadPoolWorkItem item)
    {
        try
        {
            Task.Run(item.Execute);
        }
        catch (InvalidCastException)
        {
            // The item ran and the scenario ended before this call returned. Coyote then interrupts the call, and the framework
            // throws this as it tries to fail a task that has completed. Inside an awaiter it would end the process.
        }
    }
}

/// <summary>A clock in nanoseconds that moves only when a test moves it.</summary>
internal static class Stopwatch
{
    public const long Frequency = 1_000_000_000;

    public static long Now { get; set; }

    public static long GetTimestamp() => Now;
}

/// <summary>Random choices that the explorer makes, and makes again from the same seed.</summary>
internal sealed class Random
{
    private readonly Generator _generator = Generator.Create();

    public static Random Shared => new();

    public int Next(int bound) => _generator.NextInteger(bound);

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}

/// <summary>No thread has one, so continuations take the path to the pool.</summary>
internal abstract class SynchronizationContext
{
    public static SynchronizationContext? Current => null;

    public abstract void Post(SendOrPostCallback callback, object? state);
}

/// <summary>None is ever captured.</summary>
internal abstract class ExecutionContext
{
    public static ExecutionContext? Capture() => null;

    public static void Run(ExecutionContext context, ContextCallback callback, object? state) => callback(state);
}

/// <summary>A spinning thread sits out a few steps, or a strategy that favours it would spend the schedule on spinning.</summary>
internal struct SpinWait
{
    public int Count { get; private set; }

    public readonly bool NextSpinWillYield => Count > 0;

    public void SpinOnce(int sleep1Threshold = 0)
    {
        Count++;
        Thread.Sleep(Math.Max(1, sleep1Threshold));
    }
}

/// <summary>Never thrown. Coyote ends a schedule by interrupting its threads, and the runtime must not catch that.</summary>
internal sealed class ThreadInterruptedException : Exception;
