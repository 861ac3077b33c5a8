using Topology;

var c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
var s = new HashSet<(K, int)>();
s.Add((new K(c), 1));
class K(Chan<int> c)
{
    public override int GetHashCode()
    {
        c.Send(1);
        return 0;
    }
}
