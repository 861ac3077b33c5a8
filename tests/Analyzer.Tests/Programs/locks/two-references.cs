// One control path reaches a channel by two references, which are followed apart. What orders different
// control paths does not order these.
using Topology;

public static class Guarded
{
    private static int s_started;
    private static Chan<int>? s_items;

    public static void Start()
    {
        if (Interlocked.Exchange(ref s_started, 1) != 0) return;
        var items = s_items = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
        Task.Run(() => items.Send(1));
        s_items.Send(2);
    }
}

public static class Locked
{
    private static readonly object s_gate = new();
    private static Chan<int>? s_items;

    public static void Start()
    {
        var items = s_items = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
        lock (s_gate) Both(items);
    }

    private static void Both(Chan<int> items) => Task.WaitAll(Task.Run(() => items.Send(1)), Task.Run(() => s_items!.Send(2)));
}

public static class PerInstantiation<T>
{
    private static readonly object s_gate = new();
    public static void Post() { lock (s_gate) Common.Items.Send(1); }
}

internal static class Common
{
    public static readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=unknown receivers=none
}
