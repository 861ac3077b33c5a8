// Two tasks send at once.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
for (var i = 0; i < 2; i++) _ = Task.Factory.StartNew(s => { Missing.Log(); ((Channel<int>)s!).Writer.TryWrite(1); }, c);
