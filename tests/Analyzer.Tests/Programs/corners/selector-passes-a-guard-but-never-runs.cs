// With an empty array no guard is passed, so any number of callers reach Send(2).
using Topology;

public sealed class P
{
    private readonly Chan<int> _c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
    private static int s;
    public void Go(int[] xs)
    {
        foreach (var x in xs.Select(i => { if (Interlocked.Exchange(ref s, 1) != 0) throw new Exception(); return _c.TrySend(i); })) { }
        _c.Send(2);
    }
}
