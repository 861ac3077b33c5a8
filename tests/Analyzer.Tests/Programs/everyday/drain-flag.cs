using Topology;

var w = new W();
Parallel.For(0, 9, i => w.Kick());
class W
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none receivers=single|unknown
    int _busy;
    public void Kick()
    {
        if (Interlocked.CompareExchange(ref _busy, 1, 0) != 0)
            return;
        try
        {
            while (c.TryReceive(out _))
            {
            }
        }
        finally
        {
            Volatile.Write(ref _busy, 0);
        }
    }
}
