// Missing code gets the channel as its state.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
_ = Task.Factory.StartNew(Missing.Worker.Run, c);
