// A semaphore whose size is a setting is a throttle, as a pool of that size is a pool.
using System.Threading.Channels;

var results = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
var throttle = new SemaphoreSlim(Environment.ProcessorCount);
await Parallel.ForEachAsync(args, async (text, stop) =>
{
    await throttle.WaitAsync(stop);
    try { await results.Writer.WriteAsync(text.Length, stop); }
    finally { throttle.Release(); }
});
