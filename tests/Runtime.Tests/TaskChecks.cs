namespace Topology.Runtime.Tests;

internal static class TaskChecks
{
    /// <summary>Asserts that an operation is waiting, and returns its task.</summary>
    public static Task<T> Pending<T>(this ValueTask<T> operation)
    {
        Assert.False(operation.IsCompleted);
        return operation.AsTask().Soon();
    }

    public static Task Pending(this ValueTask operation)
    {
        Assert.False(operation.IsCompleted);
        return operation.AsTask().Soon();
    }

    /// <summary>Asserts that an operation needed no waiting, and returns its result.</summary>
    public static T Now<T>(this ValueTask<T> operation)
    {
        Assert.True(operation.IsCompleted);
        return operation.GetAwaiter().GetResult();
    }

    public static void Now(this ValueTask operation)
    {
        Assert.True(operation.IsCompleted);
        operation.GetAwaiter().GetResult();
    }

    public static Task<T> Soon<T>(this Task<T> task) => task.WaitAsync(Threads.Deadline);

    public static Task Soon(this Task task) => task.WaitAsync(Threads.Deadline);

    /// <summary>Runs blocking code on a thread of its own, and returns once that thread is asleep or has finished.</summary>
    public static Task<T> Blocked<T>(Func<T> body, out Thread thread)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        var started = thread = new Thread(() =>
        {
            try
            {
                result.SetResult(body());
            }
            catch (Exception error)
            {
                result.SetException(error);
            }
        })
        { IsBackground = true };
        started.Start();
        const ThreadState Resting = ThreadState.WaitSleepJoin | ThreadState.Stopped;
        Assert.True(SpinWait.SpinUntil(() => (started.ThreadState & Resting) != 0, Threads.Deadline));
        return result.Task.Soon();
    }
}
