using Papers;
using Papers.Futures;
using Papers.Monitors;

namespace Topology.Runtime.Evidence;

public sealed class PaperTests
{
    private static readonly Dictionary<string, (int Places, Func<IBuffer<int>> Create)> Buffers = new()
    {
        ["from futures"] = (1, () => new BufferFromFutures<int>()),
        ["busy wait"] = (1, () => new BusyWaitBuffer<int>()),
        ["one-place monitor"] = (1, () => new OnePlaceBuffer<int>()),
        ["one-place channel"] = (1, () => new ChanBuffer<int>(1)),
        ["zero-place monitor"] = (0, () => new ZeroPlaceBuffer<int>()),
        ["zero-place channel"] = (0, () => new ChanBuffer<int>(0)),
        ["queue monitor"] = (Chan.Unbounded, () => new QueueBuffer<int>()),
        ["queue channel"] = (Chan.Unbounded, () => new ChanBuffer<int>(Chan.Unbounded)),
    };

    public static TheoryData<string> BufferNames => [.. Buffers.Keys];

    [Fact]
    public async Task The_four_parties_end_in_both_of_the_papers_ways_and_in_no_other()
    {
        var endings = new SortedSet<string>(StringComparer.Ordinal);
        for (var i = 0; i < 200; i++)
        {
            endings.Add(await FourPartyChoice.RunAsync().WaitAsync(Threads.Deadline));
        }

        Assert.Equal(["xzzx", "yy--"], endings);
    }

    [Theory]
    [MemberData(nameof(BufferNames))]
    public async Task A_buffer_delivers_each_value_once_and_in_its_senders_order(string name)
    {
        const int Parties = 3, Each = 40;
        var buffer = Buffers[name].Create();
        var putters = Enumerable.Range(0, Parties)
            .Select(party => Threads.Start(() => Enumerable.Range(party * Each, Each).ToList().ForEach(buffer.Put))).ToList();

        var taken = await Task.WhenAll(Enumerable.Range(0, Parties)
            .Select(_ => Threads.Start(() => Enumerable.Range(0, Each).Select(_ => buffer.Take()).ToList())));
        await Task.WhenAll(putters);

        Assert.Equal(Enumerable.Range(0, Parties * Each), taken.SelectMany(values => values).Order());
        Assert.All(taken.SelectMany(values => values.GroupBy(value => value / Each)), fromOne => Assert.Equal(fromOne.Order(), fromOne));
    }

    [Theory]
    [MemberData(nameof(BufferNames))]
    public async Task A_putter_gets_as_far_ahead_as_the_buffer_has_places_and_no_further(string name)
    {
        const int Values = 40;
        var (places, create) = Buffers[name];
        var buffer = create();
        var filled = Math.Min(places, Values);
        await Threads.Start(() => Enumerable.Range(0, filled).ToList().ForEach(buffer.Put));

        var takes = 0;
        var putter = Threads.Start(() =>
        {
            for (var value = filled; value < Values; value++)
            {
                buffer.Put(value);
                Assert.InRange(value + 1 - Volatile.Read(ref takes), -1, places);
            }
        });
        await Threads.Start(() =>
        {
            while (takes < Values)
            {
                var expected = Interlocked.Increment(ref takes) - 1;
                Assert.Equal(expected, buffer.Take());
            }
        });
        await putter;
    }

    [Fact]
    public async Task A_future_gives_its_one_value_to_every_reader_early_or_late()
    {
        var future = new FutureFromBuffer<string>();
        Task<string>[] early = [future.ReadAsync(), future.ReadAsync()];
        Assert.DoesNotContain(early, reader => reader.IsCompleted);

        future.Resolve("first");

        Assert.Throws<InvalidOperationException>(() => future.Resolve("second"));
        Assert.Equal(["first", "first", "first"], await Task.WhenAll([.. early, future.ReadAsync()]).WaitAsync(Threads.Deadline));
    }

    [Fact]
    public async Task Chat_members_hear_arrivals_speech_and_departures_and_one_who_stops_listening_is_dropped()
    {
        var (ann, bob, cat) = (Chan.Create<string>(Chan.Unbounded), Chan.Create<string>(Chan.Unbounded), Chan.Create<string>(3));
        await using (var room = new ChatRoom())
        {
            await room.ConnectAsync("Ann", ann.AsChannel());
            await room.ConnectAsync("Bob", bob.AsChannel());
            await room.ConnectAsync("Cat", cat.AsChannel());
            await room.SpeakAsync("Bob", "hello");
            await room.DisconnectAsync("Bob");
            await room.DisconnectAsync("Bob");
        }

        string[] common = ["Ann arrived", "Bob arrived", "Cat arrived", "Bob says 'hello'", "Cat left"];
        Assert.Equal([.. common, "Bob left"], await ann.ReceiveAllAsync().ToListAsync());
        Assert.Equal(common, await bob.ReceiveAllAsync().ToListAsync());
        Assert.Equal(common[..3], await cat.ReceiveAllAsync().ToListAsync());
    }
}
