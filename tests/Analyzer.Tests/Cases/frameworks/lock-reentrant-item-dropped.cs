using System.Threading.Channels;
var outbox = new Outbox();
outbox.Post(1); outbox.Post(2);
class Outbox
{
    readonly object _gate = new();
    readonly Channel<int> _ch;
    public Outbox() => _ch = Channel.CreateBounded<int>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest }, lost => { if (lost == 1) Post(-1); }); // expect: senders=many|unknown receivers=none
    public void Post(int i) { lock (_gate) _ch.Writer.TryWrite(i); }
}
