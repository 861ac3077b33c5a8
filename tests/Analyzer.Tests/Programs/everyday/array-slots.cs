using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=single|unknown
var ts = new Task[2];
ts[0] = Task.Run(() => c.Send(1));
ts[1] = Task.Run(() => c.Receive());
Task.WaitAll(ts);
c.Send(2);
c.Receive();
