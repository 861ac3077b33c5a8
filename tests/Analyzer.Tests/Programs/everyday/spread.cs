using Topology;

var c = Chan.Create<int>(1); // expect: senders=many receivers=single
var r = Task.Run(() => c.Receive());
var ps = Enumerable.Range(0, 3).Select(i => Task.Run(() => c.Send(i))).ToArray();
await Task.WhenAll([..ps, r]);
c.Receive();
