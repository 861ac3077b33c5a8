using Papers;
using Papers.Futures;
using Papers.Monitors;
using Papers.Transactions;
using Topology;

Console.WriteLine($"Four parties met on: {await FourPartyChoice.RunAsync()}");

var swap = new ThreeWaySwap<char>();
var swapped = await Task.WhenAll("abc".Select(async own =>
{
    var (first, second) = await swap.SwapEvent(own).SyncAsync();
    return $"{own} got {string.Concat(new[] { first, second }.Order())}";
}));
Console.WriteLine($"A three-way swap: {string.Join(", ", swapped)}");

var numbers = Chan.Create<int>();
var sending = Task.WhenAll(numbers.SendAsync(1).AsTask(), numbers.SendAsync(2).AsTask());
var even = await numbers.ReceiveEvent().Where(int.IsEvenInteger).SyncAsync();
Console.WriteLine($"A guarded receive took {even}, and left {await numbers.ReceiveAsync()}");
await sending;

await PassThroughAsync("buffer from futures", new BufferFromFutures<int>());
await PassThroughAsync("busy-wait buffer", new BusyWaitBuffer<int>());
await PassThroughAsync("one-place monitor", new OnePlaceBuffer<int>());
await PassThroughAsync("one-place channel", new ChanBuffer<int>(1));
await PassThroughAsync("zero-place monitor", new ZeroPlaceBuffer<int>());
await PassThroughAsync("zero-place channel", new ChanBuffer<int>(0));
await PassThroughAsync("queue monitor", new QueueBuffer<int>());
await PassThroughAsync("queue channel", new ChanBuffer<int>(Chan.Unbounded));

var future = new FutureFromBuffer<int>();
var readers = Task.WhenAll(future.ReadAsync(), future.ReadAsync());
future.Resolve(42);
Console.WriteLine($"Two readers of a future: {string.Join(' ', await readers)}");

var ann = Chan.Create<string>(Chan.Unbounded);
await using (var room = new ChatRoom())
{
    await room.ConnectAsync("Ann", ann.AsChannel());
    await room.SpeakAsync("Ann", "anybody here?");
}

await foreach (var line in ann.ReceiveAllAsync())
{
    Console.WriteLine($"Ann hears: {line}");
}

static async Task PassThroughAsync(string name, IBuffer<int> buffer)
{
    var putting = Task.Run(() => Array.ForEach([1, 2, 3], buffer.Put));
    Console.WriteLine($"Through the {name}: {buffer.Take()} {buffer.Take()} {buffer.Take()}");
    await putting;
}
