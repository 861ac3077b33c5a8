namespace Topology.Runtime.Evidence;

/// <summary>Here rather than under the explorer, which cannot interrupt a thread.</summary>
public sealed class InterruptionTests
{
    [Fact]
    public async Task A_sender_with_an_interruption_pending_still_wakes_a_blocked_receiver()
    {
        var channel = Chan.Create<int>();
        var waiter = channel.BeginReceive(out _)!;
        var receiving = StartUntilAsleep(waiter.Block);

        // The receiver holds this lock for a moment as it falls asleep, and waiting for a lock can be interrupted.
        Task<int> sending;
        lock (waiter)
        {
            sending = StartUntilAsleep(() =>
            {
                Thread.CurrentThread.Interrupt();
                channel.Send(7);
                Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(Threads.Deadline));
                return 7;
            });
        }

        Assert.Equal(await sending, await receiving);
    }

    private static Task<int> StartUntilAsleep(Func<int> body)
    {
        Thread? thread = null;
        var task = Threads.Start(() =>
        {
            Volatile.Write(ref thread, Thread.CurrentThread);
            return body();
        });
        Assert.True(SpinWait.SpinUntil(() => task.IsCompleted || Volatile.Read(ref thread)?.ThreadState.HasFlag(ThreadState.WaitSleepJoin) == true, Threads.Deadline));
        return task;
    }
}
