namespace Topology.Runtime.Tests;

public class InterruptionTests : Shapes
{
    [Theory, MemberData(nameof(All))]
    public async Task An_interrupted_thread_leaves_nothing_to_swallow_a_message(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        foreach (var receive in new Func<int>[] { () => channel.Receive(), () => channel.ReceiveEvent().Sync() })
        {
            var interrupted = TaskChecks.Blocked(receive, out var thread);
            thread.Interrupt();
            await Assert.ThrowsAsync<ThreadInterruptedException>(() => interrupted);
        }

        var sent = channel.SendAsync(1).AsTask();
        Assert.True(channel.TryReceive(out _));
        await sent.Soon();
    }

    [Fact]
    public async Task A_sender_with_an_interruption_pending_still_wakes_a_blocked_receiver()
    {
        var channel = Chan.Create<int>();
        var waiter = channel.BeginReceive(out _)!;
        var receiving = TaskChecks.Blocked(waiter.Block, out _);

        // The receiver holds this lock for a moment as it falls asleep, and waiting for a lock can be interrupted.
        Task<int> sending;
        lock (waiter)
        {
            sending = TaskChecks.Blocked(SendWhileInterrupted, out _);
        }

        Assert.Equal(await sending, await receiving);

        int SendWhileInterrupted()
        {
            Thread.CurrentThread.Interrupt();
            channel.Send(7);
            Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(Threads.Deadline));
            return 7;
        }
    }
}
