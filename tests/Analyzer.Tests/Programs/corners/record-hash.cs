using Topology;

var set = new HashSet<R>();
set.Add(new R());
sealed record R
{
    private readonly Chan<int> _c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public override int GetHashCode()
    {
        _c.TrySend(1);
        return 0;
    }
}
