using System.Threading.Tasks.Sources;
using Topology.Waiting;

namespace Topology.Runtime.Tests;

/// <summary>A continuation that a thread keeps for itself must fare no worse than one in the pool's queue.</summary>
public class LocalRunQueueTests
{
    // More than a thread can keep.
    private const int Wakes = 200;

    [Fact]
    public async Task Kept_continuations_each_run_once_though_their_thread_blocks()
    {
        var runs = new int[Wakes];
        using var all = new CountdownEvent(Wakes);
        await OnFreshThread(() =>
        {
            WakeMany(index =>
            {
                Interlocked.Increment(ref runs[index]);
                all.Signal();
            });
            all.Wait();
        });
        Assert.All(runs, count => Assert.Equal(1, count));
    }

    [Fact]
    public async Task No_continuation_sees_a_context_that_another_left_behind()
    {
        var local = new AsyncLocal<int>();
        foreach (var leave in new Action[] { () => local.Value = 1, () => SynchronizationContext.SetSynchronizationContext(new()) })
        {
            var clean = Chan.Create<bool>(Chan.Unbounded);
            await OnFreshThread(() =>
            {
                WakeMany(_ => clean.Send(local.Value == 0 && SynchronizationContext.Current is null));
                leave();
            });
            Assert.DoesNotContain(false, await clean.ReceiveAllAsync().Take(Wakes).ToListAsync().AsTask().Soon());
        }
    }

    [Fact]
    public async Task Tasks_that_wake_each_other_for_ever_give_the_thread_back()
    {
        using var stop = new CancellationTokenSource();
        await OnFreshThread(() => WakeMany(Again));
        await stop.CancelAsync();

        void Again(int index)
        {
            if (!stop.IsCancellationRequested)
            {
                LocalRunQueue.Queue(Job(() => Again(index)));
            }
        }
    }

    [Fact]
    public async Task A_partner_that_blocks_right_after_a_long_exchange_holds_nobody_up()
    {
        const int exchanges = 2000;
        var channel = Chan.CreateOneToOne<ManualResetEventSlim?>();
        var receiver = Task.Run(() => channel.ReceiveAllAsync().CountAsync(signal =>
        {
            signal?.Set();
            return signal is not null;
        }).AsTask());
        await Task.Run(async () =>
        {
            for (var round = 0; round < 20; round++)
            {
                for (var i = 0; i < exchanges + round; i++)
                {
                    await channel.SendAsync(null);
                }

                using var received = new ManualResetEventSlim();
                await channel.SendAsync(received);
                received.Wait();
            }

            channel.Complete();
        }).Soon();
        Assert.Equal(20, await receiver.Soon());
    }

    private static void WakeMany(Action<int> continuation)
    {
        foreach (var index in Enumerable.Range(0, Wakes))
        {
            LocalRunQueue.Queue(Job(() => continuation(index)));
        }
    }

    private static Task OnFreshThread(Action continuation) => Threads.Start(() =>
    {
        // A thread keeps nothing during its first few work items.
        for (var i = 0; i < 16; i++)
        {
            LocalRunQueue.Run(Job(() => { }));
        }

        LocalRunQueue.Run(Job(continuation));
    });

    private static Continuation Job(Action work)
    {
        var job = new Continuation();
        job.Set(_ => work(), state: null, ValueTaskSourceOnCompletedFlags.None);
        return job;
    }
}
