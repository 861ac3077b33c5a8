using Topology;

Parallel.For(0, 3, i => A.Go());
static class A
{
    static readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
    [field: ThreadStatic]
    static bool Started { get; set; }

    static readonly object g = new();
    public static void Go()
    {
        lock (g)
        {
            if (Started)
                return;
            Started = true;
        }

        Task.Run(() => c.Send(1));
    }
}
