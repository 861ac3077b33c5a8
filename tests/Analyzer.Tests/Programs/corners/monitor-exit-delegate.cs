using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
var g = new object ();
Action<object> leave = Monitor.Exit;
Parallel.For(0, 3, i =>
{
    Monitor.Enter(g);
    leave(g);
    c.Send(1);
});
