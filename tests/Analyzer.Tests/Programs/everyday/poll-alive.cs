using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=none
var t = new Thread(() => c.Send(1));
t.Start();
while (t.IsAlive)
    Thread.Sleep(1);
c.Send(2);
