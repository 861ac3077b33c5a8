// WhenAll always waits for Read: the call of an async method puts its exception in its task and cannot throw.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(new() { SingleReader = true }); // expect: senders=none receivers=single
c.Writer.Complete();
while (true) try { await Task.WhenAll(Read(), Ping()); } catch (Exception) { }
async Task Read() => await c.Reader.ReadAsync();
static async Task Ping() => await Task.Delay(1);
