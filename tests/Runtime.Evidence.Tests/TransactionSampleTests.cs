using Papers.Transactions;

namespace Topology.Runtime.Evidence;

public sealed class TransactionSampleTests
{
    [Fact]
    public async Task Two_parties_of_a_three_way_swap_are_still_free_to_leave()
    {
        var (swap, giveUp) = (new ThreeWaySwap<int>(), Chan.Create<(int, int)>());
        var leaver = ChanEvent.Choose(swap.SwapEvent(0), giveUp.ReceiveEvent()).SyncAsync().AsTask();
        var stayer = swap.SwapEvent(1).SyncAsync().AsTask();
        Assert.True(giveUp.TrySend((-1, -1)));
        Assert.Equal((-1, -1), await leaver.WaitAsync(Threads.Deadline));

        var got = await Task.WhenAll(stayer, swap.SwapEvent(2).SyncAsync().AsTask(), swap.SwapEvent(4).SyncAsync().AsTask())
            .WaitAsync(Threads.Deadline);
        Assert.Equal([6, 5, 3], got.Select(pair => pair.Item1 + pair.Item2));
    }

    [Fact]
    public async Task Parties_that_arrive_in_parallel_swap_in_groups_of_three()
    {
        const int Parties = 900;
        var swap = new ThreeWaySwap<int>();
        var groups = await Task.WhenAll(Enumerable.Range(0, Parties).Select(own => Task.Run(async () =>
        {
            var (first, second) = await swap.SwapEvent(own).SyncAsync();
            return string.Join(' ', new[] { own, first, second }.Order());
        }))).WaitAsync(Threads.Deadline);
        Assert.All(groups.CountBy(group => group), group => Assert.Equal(3, group.Value));
    }

    [Fact]
    public async Task A_guarded_receive_leaves_what_it_refuses()
    {
        var numbers = Chan.Create<int>();
        var (odd, even) = (numbers.SendAsync(1).AsTask(), numbers.SendAsync(2).AsTask());
        Assert.Equal(2, numbers.ReceiveEvent().Where(int.IsEvenInteger).Sync());
        Assert.Equal((true, false), (even == await Task.WhenAny(odd, even), odd.IsCompleted));
        Assert.Equal(1, numbers.Receive());
    }
}
