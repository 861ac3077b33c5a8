// Reading Early.Value runs Start, then the initializer clears the flag, so Main's Start passes again.
using Topology;

Pump.Start();
static class Pump
{
    private static readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    private static readonly int Copy = Early.Value;
    private static int s_started = 0;
    public static void Start() { if (Interlocked.Exchange(ref s_started, 1) == 0) _ = Items.ReceiveAsync(); }
}
static class Early { public static readonly int Value; static Early() => Pump.Start(); }
