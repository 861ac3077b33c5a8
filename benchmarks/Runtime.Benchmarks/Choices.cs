namespace Topology.Runtime.Benchmarks;

/// <summary>One task takes messages from whichever of two channels has one. Each channel has one sender.</summary>
internal static class Choices
{
    public static Scenario Between(int capacity)
    {
        var each = new Shape(Senders: 1, Receivers: 1, capacity);
        return new($"choice 2x {each}",
        [
            new("built-in", count => ByWhenAnyAsync(each.BuiltIn<int>(), each.BuiltIn<int>(), count)),
            new("specialised", count => ByChooseAsync(Chan.CreateOneToOne<int>(capacity), Chan.CreateOneToOne<int>(capacity), count)),
            new("general", count => ByChooseAsync(Chan.Create<int>(capacity), Chan.Create<int>(capacity), count)),
        ]);
    }

    private static Task ByChooseAsync(Chan<int> left, Chan<int> right, int count) =>
        RunAsync(left.AsChannel(), right.AsChannel(), count, async _ =>
        {
            var either = ChanEvent.Choose(left.ReceiveEvent(), right.ReceiveEvent());
            long sum = 0;
            for (var i = 0; i < count; i++)
            {
                sum += await either.SyncAsync();
            }

            return sum;
        });

    /// <summary>The imitation that loses no message: the read that did not win is kept for the next round.</summary>
    private static Task ByWhenAnyAsync(Channel<int> left, Channel<int> right, int count) => RunAsync(left, right, count, async _ =>
    {
        var (fromLeft, fromRight) = (left.Reader.ReadAsync().AsTask(), right.Reader.ReadAsync().AsTask());
        long sum = 0;
        for (var i = 0; i < count; i++)
        {
            if (await Task.WhenAny(fromLeft, fromRight) == fromLeft)
            {
                sum += await fromLeft;
                fromLeft = left.Reader.ReadAsync().AsTask();
            }
            else
            {
                sum += await fromRight;
                fromRight = right.Reader.ReadAsync().AsTask();
            }
        }

        return sum;
    });

    private static Task RunAsync(ChannelWriter<int> left, ChannelWriter<int> right, int count, Func<int, Task<long>> receive) =>
        new Shape(Senders: 2, Receivers: 1, Capacity: 0)
            .RunAsync(count, (from, to) => Workloads.WriteAsync(from == 0 ? left : right, from, to, default), receive);
}
