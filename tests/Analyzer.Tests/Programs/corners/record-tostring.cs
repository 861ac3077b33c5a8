using Topology;

Console.WriteLine(new R());
record R
{
    private readonly Chan<int> _c = Chan.Create<int>(1); // expect: senders=none|unknown receivers=single|many|unknown
    public int Next => _c.Receive();
}
