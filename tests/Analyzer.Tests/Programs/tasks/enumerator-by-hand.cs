// One enumerator, each MoveNextAsync awaited at once.
using System.Threading.Channels;

var c = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
await using var e = c.Reader.ReadAllAsync().GetAsyncEnumerator();
while (await e.MoveNextAsync()) Console.WriteLine(e.Current);
