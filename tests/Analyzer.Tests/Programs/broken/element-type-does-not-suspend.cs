// Each pump returns at its first await, so the sends can overlap.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
await Task.WhenAll(PumpAsync(null!), PumpAsync(null!));
async Task PumpAsync(IAsyncEnumerable<Missing> source) { await foreach (var message in source) c.Writer.TryWrite(1); }
