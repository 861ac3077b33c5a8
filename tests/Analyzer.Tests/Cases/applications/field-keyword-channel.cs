// needs: C# 14
using System.Threading.Channels;
var pump = new Pump();
await pump.RunAsync();
class Pump
{
    Channel<int> Jobs => field ??= Channel.CreateUnbounded<int>(new UnboundedChannelOptions { SingleReader = true }); // expect: senders=once receivers=single
    public async Task RunAsync() { Jobs.Writer.TryWrite(1); await Jobs.Reader.ReadAsync(); }
}
