using System.Threading.Channels;

var c = Channel.CreateBounded<int>(1); // expect: senders=many|unknown receivers=none|unknown
Parallel.Invoke(() =>
{
    lock (c)
        c.Writer.TryWrite(1);
}, () =>
{
    lock (c.Writer)
        c.Writer.TryWrite(2);
});
