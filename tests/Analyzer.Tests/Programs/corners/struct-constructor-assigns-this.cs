// Each new Port copies the first and starts a receive on its channel.
using Topology;

var port = new Port(1);
_ = new Port(port);
_ = new Port(port);

struct Port
{
    private readonly Chan<int> _items;
    public Port(int capacity) => _items = Chan.Create<int>(capacity); // expect: senders=none receivers=many|unknown
    public Port(Port other) { this = other; _ = _items.ReceiveAsync(); }
}
