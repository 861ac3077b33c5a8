using Topology;

var c = Chan.Create<int>(1); // expect: senders=single receivers=single
var ts = new List<Task>
{
    Task.Run(() => c.Send(1)),
    Task.Run(() => c.Receive())
};
foreach (var t in ts)
    await t;
c.Send(2);
c.Receive();
