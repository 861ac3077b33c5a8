namespace Topology.Runtime.Tests;

/// <summary>What the differential test cannot see: types, enumeration, and where continuations run.</summary>
public class AdapterTests : Shapes
{
    [Theory, MemberData(nameof(All))]
    public void Neither_end_can_be_cast_to_anything_more(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity).AsChannel();
        Assert.Equal(typeof(ChannelReader<int>), FirstPublicBase(channel.Reader.GetType()));
        Assert.Equal(typeof(ChannelWriter<int>), FirstPublicBase(channel.Writer.GetType()));
        Assert.Empty(channel.Reader.GetType().GetInterfaces().Concat(channel.Writer.GetType().GetInterfaces()));
    }

    [Theory, MemberData(nameof(All))]
    public async Task ReadAll_sees_what_the_chan_sends_and_then_its_error(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        await using var all = channel.AsChannel().Reader.ReadAllAsync().GetAsyncEnumerator();
        var first = all.MoveNextAsync().Pending();
        await channel.SendAsync(1).AsTask().Soon();
        Assert.True(await first);
        Assert.Equal(1, all.Current);

        var second = all.MoveNextAsync().Pending();
        channel.Complete(new FormatException());
        await Assert.ThrowsAsync<FormatException>(() => second);
        Assert.True(channel.AsChannel().Reader.Completion.IsFaulted);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_continuation_gets_the_execution_context_of_its_awaiter(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity).AsChannel();
        var local = new AsyncLocal<string> { Value = "awaiter" };
        var seen = new TaskCompletionSource<string?>();
        OnCompleted(channel.Reader.ReadAsync(), () => seen.SetResult(local.Value));
        local.Value = "partner";
        Assert.True(channel.Writer.TryWrite(1));
        Assert.Equal("awaiter", await seen.Task.Soon());
    }

    [Theory, MemberData(nameof(All))]
    public void A_continuation_is_posted_to_its_synchronization_context(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity).AsChannel();
        var (context, original, resumed) = (new QueueingContext(), SynchronizationContext.Current, false);
        SynchronizationContext.SetSynchronizationContext(context);
        OnCompleted(channel.Reader.ReadAsync(), () => resumed = true);
        SynchronizationContext.SetSynchronizationContext(original);

        Assert.True(channel.Writer.TryWrite(1));
        Assert.False(resumed);
        Assert.Single(context.Posted)();
        Assert.True(resumed);
    }

    [Theory, MemberData(nameof(All))]
    public async Task A_continuation_returns_to_its_task_scheduler(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity).AsChannel();
        var scheduler = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;
        var resumedOn = await new TaskFactory(scheduler).StartNew(async () =>
        {
            await channel.Reader.ReadAsync();
            return TaskScheduler.Current;
        });
        Assert.True(channel.Writer.TryWrite(1));
        Assert.Same(scheduler, await resumedOn.Soon());
    }

    private static Type FirstPublicBase(Type type) => type.IsPublic ? type : FirstPublicBase(type.BaseType!);

    private static void OnCompleted(ValueTask<int> operation, Action continuation) => operation.GetAwaiter().OnCompleted(continuation);

    private sealed class QueueingContext : SynchronizationContext
    {
        public List<Action> Posted { get; } = [];

        public override void Post(SendOrPostCallback d, object? state) => Posted.Add(() => d(state));
    }
}
