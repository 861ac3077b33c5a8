using System.Threading.Channels;

var c = Channel.CreateBounded<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
Channel<int> w = new Wrap(c);
w.Writer.TryWrite(1);
class Wrap : Channel<int>
{
    public Wrap(Channel<int> c)
    {
        Writer = c.Writer;
        Reader = c.Reader;
    }
}
