using Topology;

A.Start();
static class A
{
    static readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
    static readonly bool early = Start();
    static int started = 0;
    public static bool Start()
    {
        if (Interlocked.Exchange(ref started, 1) == 0)
            Task.Run(() => c.Send(1));
        return true;
    }
}
