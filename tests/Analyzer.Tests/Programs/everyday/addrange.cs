using Topology;

var c = Chan.Create<int>(1); // expect: senders=many receivers=single
var ts = new List<Task>();
ts.Add(Task.Run(() => c.Receive()));
ts.AddRange(Enumerable.Range(0, 3).Select(i => Task.Run(() => c.Send(i))));
await Task.WhenAll(ts);
c.Receive();
