using Topology;

var c = Chan.Create<int>(1); // expect: senders=single receivers=none
foreach (var x in Enumerable.Range(0, 9).Where(x => c.TrySend(x)))
    Console.WriteLine(x);
