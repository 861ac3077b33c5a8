using Topology;

var c = Chan.Create<int>(1); // expect: senders=single receivers=none
var tail = Task.CompletedTask;
for (var i = 0; i < 9; i++)
    tail = tail.ContinueWith(_ => c.Send(1));
await tail;
