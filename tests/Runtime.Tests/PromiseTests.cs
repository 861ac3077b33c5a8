using Topology.Core;

namespace Topology.Runtime.Tests;

/// <summary>A program that keeps its promises behaves the same when they are checked.</summary>
public sealed class CheckedContractTests : ContractTests
{
    protected override Chan<T> Create<T>(Kind kind, int capacity) => new CheckedChan<T>(base.Create<T>(kind, capacity));
}

public sealed class CheckedChoiceTests : ChoiceTests
{
    protected override Chan<T> Create<T>(Kind kind, int capacity) => new CheckedChan<T>(base.Create<T>(kind, capacity));
}

public class PromiseTests : Shapes
{
    public static TheoryData<Kind, int> SingleSenderThatFills => Shape.Where(shape => shape is { HasManySenders: false, Fills: true });

    public static TheoryData<Kind, int> SingleSenderBuffered =>
        Shape.Where(shape => shape is { HasManySenders: false, IsOneShot: false, Capacity: > 0 });

    [Theory, MemberData(nameof(SingleReceiver))]
    public async Task A_receive_beside_a_waiting_one_throws_and_harms_nothing(Kind kind, int capacity)
    {
        foreach (var chooses in new[] { false, true })
        {
            var channel = Create<int>(kind, capacity);
            var waiting = (chooses ? channel.ReceiveEvent().SyncAsync() : channel.ReceiveAsync()).Pending();
            AssertBroken("Two receives", () => channel.ReceiveAsync().Now());
            AssertBroken("Two receives", () => channel.TryReceive(out _));
            AssertBroken("Two receives", () => channel.ReceiveEvent().Sync());
            AssertBroken("Two receives", () => channel.AsChannel().Reader.TryPeek(out _));
            AssertBroken("Two receives", () => channel.AsChannel().Reader.WaitToReadAsync().Now());
            channel.Send(1);
            Assert.Equal(1, await waiting);
        }
    }

    [Theory, MemberData(nameof(SingleSenderThatFills))]
    public async Task A_send_beside_a_waiting_one_throws_and_harms_nothing(Kind kind, int capacity)
    {
        var channel = CreateFull(kind, capacity);
        var waiting = channel.SendAsync(capacity).Pending();
        AssertBroken("Two sends", () => channel.SendAsync(-1).Now());
        AssertBroken("Two sends", () => channel.TrySend(-1));
        AssertBroken("Two sends", () => channel.SendEvent(-1).Sync());
        Assert.Equal(Enumerable.Range(0, capacity + 1), Enumerable.Range(0, capacity + 1).Select(_ => channel.Receive()).ToList());
        await waiting;
    }

    [Theory, MemberData(nameof(OneShots))]
    public async Task A_second_send_on_a_one_shot_throws_before_and_after_delivery(Kind kind, int capacity)
    {
        foreach (var delivered in new[] { false, true })
        {
            var channel = Create<int>(kind, capacity);
            var sent = channel.SendAsync(1).AsTask();
            Assert.True(!delivered || channel.Receive() == 1);
            AssertBroken("second send", () => channel.TrySend(2));
            AssertBroken("second send", () => channel.SendEvent(2).Sync());
            Assert.True(delivered || channel.Receive() == 1);
            await sent.Soon();
        }
    }

    [Theory, MemberData(nameof(OneShots))]
    public async Task Waiting_to_write_is_not_a_send(Kind kind, int capacity)
    {
        var channel = new CheckedChan<int>(Create<int>(kind, capacity)).AsChannel();
        Task<bool>[] waits = [channel.Writer.WaitToWriteAsync().AsTask(), channel.Writer.WaitToWriteAsync().AsTask()];
        var received = channel.Reader.ReadAsync().Pending();
        Assert.DoesNotContain(false, await Task.WhenAll(waits).Soon());
        Assert.True(channel.Writer.TryWrite(1));
        Assert.Equal(1, await received);
    }

    [Theory, MemberData(nameof(SingleSenderBuffered))]
    public async Task When_checked_two_calls_that_run_at_the_same_moment_are_noticed(Kind kind, int capacity)
    {
        var channel = new CheckedChan<int>(Create<int>(kind, capacity));

        // The receiver's test runs inside the first send, which is therefore still running when the second starts.
        var waiting = channel.ReceiveEvent(_ => channel.TrySend(2)).SyncAsync().Pending();
        channel.Send(1);
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => waiting);
        Assert.Contains("Two sends", error.Message, StringComparison.Ordinal);
    }

    [Theory, MemberData(nameof(SingleReceiver))]
    public void When_checked_an_offer_counts_even_if_another_branch_is_ready(Kind kind, int capacity)
    {
        var channel = new CheckedChan<int>(Create<int>(kind, capacity));
        _ = channel.ReceiveAsync().Pending();
        var choice = ChanEvent.Choose(ChanEvent.Always(1), channel.ReceiveEvent());
        Assert.All(Enumerable.Range(0, 20), _ => AssertBroken("Two receives", () => choice.Sync()));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_switch_makes_a_failed_attempt_count_against_a_one_shot(bool check)
    {
        var channel = FreshRuntime.With(
            check, chan => chan.GetMethod(nameof(Chan.CreateOneShot))!.MakeGenericMethod(typeof(int)).Invoke(null, [0])!);
        var trySend = channel.GetType().GetMethod(nameof(Chan<>.TrySend))!.CreateDelegate<Func<int, bool>>(channel);
        Assert.False(trySend(1));
        Assert.Equal(check, Record.Exception(() => trySend(2)) is InvalidOperationException);
    }

    private static void AssertBroken(string explanation, Action operation) =>
        Assert.Contains(explanation, Assert.Throws<InvalidOperationException>(operation).Message, StringComparison.Ordinal);
}
