// Attach(channel) must be an extension of a missing package, which gets both ends.
using Missing.Extensions;
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
new Hub().Attach(c);

sealed class Hub { public void Attach(string name) => Console.WriteLine(name); }
