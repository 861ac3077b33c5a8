using Topology;

var c = Chan.Create<int>(1); // expect: senders=none receivers=single
await foreach (var x in c.ReceiveAllAsync().Select(x => x * 2))
    Console.WriteLine(x);
