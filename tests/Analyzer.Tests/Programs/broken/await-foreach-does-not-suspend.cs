// Each pump returns to Main at its first await, so the two sends can overlap.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
await Task.WhenAll(PumpAsync(), PumpAsync());

async Task PumpAsync() { await foreach (var message in Missing.Client.StreamAsync()) c.Writer.TryWrite(1); }
