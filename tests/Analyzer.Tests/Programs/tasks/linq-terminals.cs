// Each terminal operator enumerates its source once, in order, before it returns.
using Topology;

var a = Chan.Create<int>(8); // expect: senders=none receivers=single
_ = Enumerable.Range(0, 3).Select(_ => a.Receive()).Sum();
var b = Chan.Create<int>(8); // expect: senders=single receivers=none
_ = Enumerable.Range(0, 3).Where(i => b.TrySend(i)).Count();
var d = Chan.Create<int>(8); // expect: senders=none receivers=single
_ = await d.ReceiveAllAsync().SumAsync();
