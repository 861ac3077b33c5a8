// Each round awaits its reader before the next starts; WhenAny of two non-null tasks neither throws nor faults.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(new() { SingleReader = true }); // expect: senders=none receivers=single
c.Writer.Complete();
while (true)
    try { var read = Read(); var other = Task.Run(() => { }); await Task.WhenAny(read, other); await Task.WhenAll(read, other); }
    catch (Exception) { }
async Task Read() => await c.Reader.ReadAsync();
