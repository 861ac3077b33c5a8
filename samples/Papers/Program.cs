using Papers;
using Papers.Futures;
using Papers.Monitors;
using Topology;

Console.WriteLine($"Four parties met on: {await FourPartyChoice.RunAsync()}");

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
