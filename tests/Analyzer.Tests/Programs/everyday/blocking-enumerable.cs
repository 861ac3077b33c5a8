using Topology;

var c = Chan.Create<int>(1); // expect: senders=none receivers=single
foreach (var x in c.ReceiveAllAsync().ToBlockingEnumerable())
    Console.WriteLine(x);
