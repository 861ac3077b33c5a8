using Topology;

var w = new W();
w.Ensure();
w.Ensure();
class W
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none receivers=single|unknown
    Task? _loop;
    public void Ensure()
    {
        _loop ??= Task.Run(() => c.Receive());
    }
}
