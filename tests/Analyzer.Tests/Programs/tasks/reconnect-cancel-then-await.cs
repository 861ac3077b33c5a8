// Only an exception from Cancel would skip the await, which is no evidence of an overlap.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(new() { SingleReader = true }); // expect: senders=none receivers=unknown
c.Writer.Complete();
while (true)
    try { using var cts = new CancellationTokenSource(); var read = Read(cts.Token); cts.Cancel(); await read; }
    catch (OperationCanceledException) { }
async Task Read(CancellationToken t) => await c.Reader.ReadAsync(t);
