using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=none
Parallel.For(0, 3, i =>
{
    lock (typeof(Program))
        c.Send(i);
});
