using Topology;

var(x, y) = new R(1, 2);
record R(int X, int Y)
{
    static readonly Chan<int> C = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public int X
    {
        get
        {
            C.Send(1);
            return 0;
        }
    }
}
