using System.Runtime.CompilerServices;

namespace Topology.Runtime.Tests;

/// <summary>These read the size of the whole heap, so nothing runs beside them.</summary>
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
[Collection(nameof(MemoryTests))]
public class MemoryTests : Shapes
{
    private const long Noise = 1 << 20;

    [Theory, MemberData(nameof(Rendezvous))]
    public void A_capacity_of_500_million_allocates_nothing_up_front(Kind kind, int capacity) =>
        Assert.InRange(AllocatedBy(() => Create<long>(kind, capacity + 500_000_000).Send(1)), 0, 1024);

    [Theory, MemberData(nameof(All))]
    public void A_drained_channel_keeps_no_message_alive(Kind kind, int capacity)
    {
        var channels = Enumerable.Range(0, 3).Select(_ => Create<object>(kind, capacity)).ToList();
        var repeats = new Shape(kind, capacity).IsOneShot ? 1 : 10;
        var messages = Enumerable.Range(0, repeats)
            .SelectMany(_ => new[] { SenderFirst(channels[0]), ReceiverFirst(channels[1]), Refused(channels[2]) }).ToList();
        GC.Collect();
        Assert.DoesNotContain(messages, message => message.IsAlive);
        GC.KeepAlive(channels);
    }

    [Fact]
    public void An_event_keeps_no_message_that_it_received_alive()
    {
        var channel = Chan.Create<object>(1);
        var any = channel.ReceiveEvent(_ => true);
        var message = ReceivedBy(any, channel);
        GC.Collect();
        Assert.False(message.IsAlive);
        GC.KeepAlive(any);
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public void A_long_lived_token_keeps_no_channel_alive(Kind kind, int capacity)
    {
        using var lifetime = new CancellationTokenSource();
        var channel = WaitedOnAndDropped(() => Create<int>(kind, capacity), lifetime.Token);
        GC.Collect();
        Assert.False(channel.IsAlive);
    }

    [Theory]
    [InlineData(Kind.ManyToMany)]
    [InlineData(Kind.FanIn)]
    [InlineData(Kind.FanOut)]
    [InlineData(Kind.OneToOne)]
    public async Task The_memory_of_a_burst_is_given_back(Kind kind)
    {
        var channel = Create<long>(kind, Chan.Unbounded);
        Assert.InRange(await RetainedBy(() =>
        {
            Pass(channel, 1_000_000);
            return Task.CompletedTask;
        }), long.MinValue, Noise);
        GC.KeepAlive(channel);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1000, 1)]
    [InlineData(1000, 1000)]
    [InlineData(Chan.Unbounded, 1)]
    [InlineData(Chan.Unbounded, 3000)]
    public async Task An_empty_drop_in_keeps_at_most_twice_what_an_unused_built_in_channel_does(int capacity, int backlog)
    {
        // Many channels, so that what the test runner frees meanwhile does not lower the bound.
        var builtIn = await KeptByEach(() => Channel.CreateBounded<long>(capacity), _ => { }, count: 10_000);
        foreach (var kind in (Kind[])[Kind.OneShot, Kind.FanIn, Kind.ManyToMany])
        {
            var ours = await KeptByEach(Shape.DropIn(kind, capacity).CreateChannel<long>, channel =>
            {
                for (var passed = 0; passed < 100; passed += backlog)
                {
                    var ready = channel.Reader.WaitToReadAsync();
                    Assert.Equal(backlog, Enumerable.Range(0, backlog).Count(i => channel.Writer.TryWrite(i)));
                    Assert.True(ready.Now());
                    Assert.Equal(backlog, Enumerable.Range(0, backlog).Count(i => channel.Reader.TryRead(out var read) && read == i));
                }
            });
            Assert.InRange(ours, long.MinValue, 2 * builtIn);
        }
    }

    [Fact]
    public void A_channel_that_is_dropped_with_a_backlog_is_collected()
    {
        var channel = WaitedOnAndDropped(Backlogged, default);
        GC.Collect();
        Assert.False(channel.IsAlive);

        static Chan<int> Backlogged()
        {
            var channel = Chan.CreateFanIn<int>(Chan.Unbounded);
            Assert.All(Enumerable.Range(0, 1000), message => channel.Send(message));
            return channel;
        }
    }

    [Theory, MemberData(nameof(Streams))]
    public void A_steady_flow_allocates_nothing(Kind kind, int capacity)
    {
        var channel = Create<long>(kind, capacity);
        using var lifetime = new CancellationTokenSource();
        Assert.Equal(0, AllocatedBy(() =>
        {
            for (var i = 0; i < 5000; i++)
            {
                var received = channel.ReceiveAsync(lifetime.Token);
                channel.Send(i);
                received.Now();
                Pass(channel, Math.Min(capacity, 3));
            }
        }));
    }

    [Theory, MemberData(nameof(OneShots))]
    public void A_reply_costs_at_most_128_bytes_with_its_adapter(Kind kind, int capacity) => Assert.InRange(AllocatedBy(() =>
    {
        var reply = Create<string>(kind, capacity).AsChannel();
        var answer = reply.Reader.ReadAsync();
        reply.Writer.WriteAsync("answer").Now();
        answer.Now();
    }), 1, 128);

    [Fact]
    public async Task A_million_choices_against_an_idle_channel_leave_memory_flat()
    {
        var (idle, busy, forever) = (Chan.CreateOneToOne<int>(), Chan.CreateOneToOne<int>(), new TaskCompletionSource<int>());
        using var lifetime = new CancellationTokenSource();
        var choice = ChanEvent.Choose(
            idle.ReceiveEvent(), busy.ReceiveEvent(), ChanEvent.FromTask(forever.Task), ChanEvent.After(TimeSpan.FromDays(1)).Wrap(_ => 0));
        Assert.InRange(await RetainedBy(async () =>
        {
            for (var i = 0; i < 1_000_000; i++)
            {
                var chosen = choice.SyncAsync(lifetime.Token);
                Assert.True(busy.TrySend(i));
                await chosen.ConfigureAwait(false);
            }
        }), long.MinValue, Noise);
        GC.KeepAlive(choice);
    }

    [Theory, MemberData(nameof(Rendezvous))]
    public async Task Cancelled_operations_leave_nothing_in_an_idle_channel(Kind kind, int capacity)
    {
        var idle = Create<int>(kind, capacity);
        Assert.InRange(await RetainedBy(() =>
        {
            for (var i = 0; i < 30_000; i++)
            {
                using var cancel = new CancellationTokenSource();
                var received = idle.ReceiveAsync(cancel.Token);
                cancel.Cancel();
                Assert.True(received.IsCanceled);
            }

            return Task.CompletedTask;
        }), long.MinValue, Noise);
        GC.KeepAlive(idle);
    }

    private static void Pass(Chan<long> channel, int count)
    {
        for (var i = 0; i < count; i++)
        {
            channel.Send(i);
        }

        for (var i = 0; i < count; i++)
        {
            channel.Receive();
        }
    }

    /// <summary>The bytes that a second run allocates, the first having filled the caches.</summary>
    internal static long AllocatedBy(Action work)
    {
        work();
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static async Task<long> KeptByEach(Func<Channel<long>> create, Action<Channel<long>> use, int count = 300)
    {
        var channels = new List<Channel<long>>(capacity: count);
        var kept = await RetainedBy(() =>
        {
            channels.AddRange(Enumerable.Range(0, channels.Capacity).Select(_ => create()));

            // Twice, since a channel that has been trimmed must be trimmed again.
            for (var round = 0; round < 2; round++)
            {
                channels.ForEach(use);
                GC.Collect();
                GC.WaitForPendingFinalizers();
            }

            return Task.CompletedTask;
        });
        return kept / channels.Count;
    }

    internal static async Task<long> RetainedBy(Func<Task> work)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        await work();
        return GC.GetTotalMemory(forceFullCollection: true) - before;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference SenderFirst(Chan<object> channel)
    {
        var sent = channel.SendAsync(new object());
        var message = new WeakReference(channel.Receive());
        sent.Now();
        return message;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ReceiverFirst(Chan<object> channel)
    {
        var received = channel.ReceiveAsync();
        channel.Send(new object());
        return new WeakReference(received.Now());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference ReceivedBy(ChanEvent<object> receive, Chan<object> channel)
    {
        channel.Send(new object());
        return new WeakReference(receive.Sync());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Refused(Chan<object> channel)
    {
        var message = new object();
        channel.TryComplete();
        Assert.Throws<ChannelClosedException>(() => channel.Send(message));
        return new WeakReference(message);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference WaitedOnAndDropped(Func<Chan<int>> create, CancellationToken token)
    {
        var channel = create();
        var neverFetched = channel.ReceiveAsync(token);
        channel.Send(1, token);
        Assert.True(neverFetched.IsCompleted);
        return new WeakReference(channel);
    }
}
