using Topology;

var b = new Box();
Box.Last = b;
b.Fill();
Use.Go();
class Box
{
    public Chan<int> Ch = null!;
    public void Fill()
    {
        Ch = Chan.Create<int>(1); // expect: senders=single|many|unknown receivers=none|unknown
    }

    public static Box Last = null!;
    public Box Inner => this;
}

class Use
{
    static int Inner = 0;
    public static void Go()
    {
        if (Box.Last is { Inner.Ch: var w })
        {
            w.TrySend(Inner);
            w.TrySend(2);
        }
    }
}
