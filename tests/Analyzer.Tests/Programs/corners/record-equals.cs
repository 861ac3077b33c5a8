using Topology;

var a = new R();
Console.WriteLine(a == new R());
sealed record R
{
    private readonly Chan<int> _c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public bool Equals(R? o) => _c.TrySend(1);
    public override int GetHashCode() => 0;
}
