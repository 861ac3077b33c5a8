// Each guard is atomic and never reset, so each loop starts at most once.
using System.Threading.Channels;

public sealed class InALocal
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    private int _s;
    public void Start() { var was = Interlocked.Exchange(ref _s, 1); if (was != 0) return; _ = _c.Reader.ReadAsync(); }
}
public sealed class InAThrowingHelper
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    private int _s;
    public void Start() { Ensure(); _ = _c.Reader.ReadAsync(); }
    private void Ensure() { if (Interlocked.Exchange(ref _s, 1) != 0) throw new InvalidOperationException(); }
}
public sealed class InABoolHelper
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    private int _s;
    public void Start() { if (TryStart()) _ = _c.Reader.ReadAsync(); }
    private bool TryStart() => Interlocked.Exchange(ref _s, 1) == 0;
}
