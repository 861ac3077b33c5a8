using Topology;

var c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
var s = new SemaphoreSlim(1, 1);
try
{
    s.Release();
}
catch (SemaphoreFullException)
{
    c.Send(2);
}
