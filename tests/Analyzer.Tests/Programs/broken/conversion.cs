// A conversion to a missing type may be an operator that keeps the channel.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
Missing w = c;
