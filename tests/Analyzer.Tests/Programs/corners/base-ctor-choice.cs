using Topology;

new D();
class B
{
    public static readonly Chan<int> C = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    private B()
    {
    }

    protected B(int x = 0)
    {
        C.Send(1);
    }
}

class D : B
{
}
