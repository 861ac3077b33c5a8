using Topology;

var c = Chan.Create<int>(1); // expect: senders=many receivers=none
await Task.WhenAll(
    from i in Enumerable.Range(0, 3)select Task.Run(() => c.Send(i)));
