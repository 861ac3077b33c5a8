using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=single|unknown
var ts = new[]
{
    new Thread(() => c.Send(1)),
    new Thread(() => c.Receive())
};
foreach (var t in ts)
    t.Start();
foreach (var t in ts)
    t.Join();
c.Send(2);
