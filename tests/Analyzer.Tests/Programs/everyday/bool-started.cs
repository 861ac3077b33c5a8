using Topology;

var w = new W();
w.Start();
w.Start();
class W
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none receivers=single|unknown
    bool _started;
    public void Start()
    {
        if (_started)
            return;
        _started = true;
        Task.Run(() => c.Receive());
    }
}
