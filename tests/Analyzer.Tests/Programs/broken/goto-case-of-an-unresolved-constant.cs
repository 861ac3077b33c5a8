// The first arm spawns a send and jumps to the second, which sends too.
using System.Threading.Channels;
using Vendor;
var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
switch (Link.State)
{
    case State.Reconnecting: _ = Task.Run(() => c.Writer.TryWrite(1)); goto case State.Connected;
    case State.Connected: c.Writer.TryWrite(2); break;
}
