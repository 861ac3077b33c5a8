// The constructor starts one loop on the object that it builds; `this` travels as the state argument and not as a capture.
using System.Threading.Channels;

public sealed class ByStartNew
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
    public ByStartNew() => Task.Factory.StartNew(static s => ((ByStartNew)s!).Loop(), this, TaskCreationOptions.LongRunning);
    public void Post(int x) => _c.Writer.TryWrite(x);
    private async Task Loop() { while (true) await _c.Reader.ReadAsync(); }
}
public sealed class ByPool
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
    public ByPool() => ThreadPool.UnsafeQueueUserWorkItem(static s => _ = s.Loop(), this, false);
    public void Post(int x) => _c.Writer.TryWrite(x);
    private async Task Loop() { while (true) await _c.Reader.ReadAsync(); }
}
