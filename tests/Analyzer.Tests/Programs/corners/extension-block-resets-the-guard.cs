// needs: C# 14
// Stop clears the flag through a ref receiver, so Start can run twice.
using System.Threading.Channels;

public sealed class Pump
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    private int _started;
    public void Start() { if (Interlocked.Exchange(ref _started, 1) == 0) _ = _c.Reader.ReadAsync(); }
    public void Stop() => _started.Clear();
}
static class Flags { extension(ref int flag) { public void Clear() => flag = 0; } }
