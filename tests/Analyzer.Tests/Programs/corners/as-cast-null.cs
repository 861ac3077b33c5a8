using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
Task t = Task.Run(() => c.Send(1));
var typed = t as Task<int>;
if (typed != null)
    await typed;
c.Send(2);
