// ToString, GetHashCode and GetType of a channel neither use it nor keep it.
using System.Threading.Channels;

var a = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=none
Console.WriteLine($"{a}");
var b = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=none
Console.WriteLine(b.GetHashCode() + b.GetType().Name);
