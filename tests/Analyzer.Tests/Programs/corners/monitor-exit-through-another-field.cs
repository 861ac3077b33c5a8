// Leave releases Gate under another name, so the sends are not under the lock.
using Topology;

Parallel.For(0, 2, _ => Log.Write());

static class Log
{
    private static readonly object Gate = new();
    private static readonly object SyncRoot = Gate;
    private static readonly Chan<int> Lines = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
    public static void Write() { lock (Gate) { Leave(); Lines.Send(1); Monitor.Enter(SyncRoot); } }
    private static void Leave() => Monitor.Exit(SyncRoot);
}
