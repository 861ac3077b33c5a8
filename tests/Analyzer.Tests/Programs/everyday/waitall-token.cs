using Topology;

var c = Chan.Create<int>(1); // expect: senders=single receivers=none
var t = Task.Run(() => c.Send(1));
Task.WaitAll([t], CancellationToken.None);
c.Send(2);
