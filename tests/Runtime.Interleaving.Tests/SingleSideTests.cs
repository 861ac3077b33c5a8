using Topology.Adapter;
using Topology.Core;
using Topology.Waiting;

namespace Topology.Runtime.Interleaving;

/// <summary>The moments at which a single side is free again. The analyzer's proofs rely on them.</summary>
/// <remarks>The channels check their promises, so an operation that comes too early throws.</remarks>
public sealed class SingleSideTests
{
    /// <summary>Starts an operation, and returns a way to ask whether it has ended.</summary>
    private delegate Func<bool> Start(CancellationToken token);

    public static TheoryData<Kind, int> SingleReceiver => Shape.Where(shape => !shape.HasManyReceivers && shape.Capacity <= 1);

    public static TheoryData<Kind, int> SingleSender =>
        Shape.Where(shape => shape is { HasManySenders: false, IsOneShot: false, Capacity: <= 1 });

    [Theory]
    [MemberData(nameof(SingleReceiver))]
    public void A_losing_receive_is_withdrawn_before_a_wrapper_runs_and_before_the_sync_ends(Kind kind, int capacity) => Explore(() =>
    {
        var channel = Checked(kind, capacity);
        AssertFreeAfterLosing(channel.ReceiveEvent(), () => channel.TryReceive(out _));
    });

    [Theory]
    [MemberData(nameof(SingleSender))]
    public void A_losing_send_is_withdrawn_before_a_wrapper_runs_and_before_the_sync_ends(Kind kind, int capacity) => Explore(() =>
    {
        var channel = Full(kind, capacity);
        AssertFreeAfterLosing(channel.SendEvent(1), () => channel.TrySend(2));
    });

    [Theory]
    [MemberData(nameof(SingleReceiver))]
    public void A_receive_that_was_cancelled_or_failed_is_over_though_its_result_is_never_fetched(Kind kind, int capacity) => Explore(() =>
    {
        var channel = Checked(kind, capacity);
        AssertFreeAfterFailing(
            channel,
            token => Ended(channel.ReceiveAsync(token)),
            token => Ended(channel.ReceiveEvent().SyncAsync(token)),
            token => Ended(ChannelAdapter<int>.WatchAsync(channel, Role.WatchReceive, token)),
            () => channel.TryReceive(out _));
    });

    [Theory]
    [MemberData(nameof(SingleSender))]
    public void A_send_that_was_cancelled_or_failed_is_over_though_its_result_is_never_fetched(Kind kind, int capacity) => Explore(() =>
    {
        var channel = Full(kind, capacity);
        AssertFreeAfterFailing(
            channel,
            token => Ended(channel.SendAsync(1, token)),
            token => Ended(channel.SendEvent(1).SyncAsync(token)),
            token => Ended(ChannelAdapter<int>.WatchAsync(channel, Role.WatchSend, token)),
            () => channel.TrySend(2));
    });

    private static void AssertFreeAfterLosing(ChanEvent<int> loser, Func<bool> tryTheSide)
    {
        var other = Chan.Create<int>();
        var partner = Task.Run(() => other.Send(7));
        var wraps = Random.Shared.Next(2) == 0;
        var winner = wraps ? other.ReceiveEvent().Wrap(value => tryTheSide() ? -1 : value) : other.ReceiveEvent();
        var choice = ChanEvent.Choose(loser, winner);

        Assert.Equal(7, Random.Shared.Next(2) == 0 ? choice.Sync() : Task.Run(async () => await choice.SyncAsync()).Result);
        Assert.False(tryTheSide());
        partner.Wait();
    }

    /// <summary>Starts an operation in one of three forms, and uses its side as soon as its task is seen to be complete.</summary>
    private static void AssertFreeAfterFailing(Chan<int> channel, Start plain, Start sync, Start watch, Func<bool> tryTheSide)
    {
        var start = ((Start[])[plain, sync, watch])[Random.Shared.Next(3)];
        using var first = new CancellationTokenSource();
        (CancellationToken, Action)[] endings = [(first.Token, first.Cancel), (default, () => channel.Complete(new IOException()))];
        foreach (var (token, end) in endings)
        {
            var hasEnded = start(token);
            var ender = Task.Run(end);
            for (var spinner = default(SpinWait); !hasEnded();)
            {
                spinner.SpinOnce(sleep1Threshold: 5);
            }

            Assert.False(tryTheSide());
            ender.Wait();
        }
    }

    private static Func<bool> Ended(ValueTask operation) => () => operation.IsCompleted;

    private static Func<bool> Ended<T>(ValueTask<T> operation) => () => operation.IsCompleted;

    private static CheckedChan<int> Checked(Kind kind, int capacity) => new(new Shape(kind, capacity).Create<int>());

    private static CheckedChan<int> Full(Kind kind, int capacity)
    {
        var channel = Checked(kind, capacity);
        Assert.Equal(capacity > 0, channel.TrySend(0));
        return channel;
    }

    private static void Explore(Action scenario) => Faults.None(new Explorer(Effort.Times(32)).FindFault(scenario));
}
