using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=none
var done = new ManualResetEventSlim();
new Thread(() =>
{
    c.Send(1);
    done.Set();
}).Start();
done.Wait();
c.Send(2);
