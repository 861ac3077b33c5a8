using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
var t = new Thread(() => c.Send(1));
var other = Task.Run(() =>
{
    try
    {
        t.Join();
    }
    catch (ThreadStateException)
    {
    }
});
t.Start();
await other;
c.Send(2);
