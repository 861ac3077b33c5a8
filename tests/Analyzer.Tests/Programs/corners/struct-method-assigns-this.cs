// The second Port becomes a copy of the first and receives twice at once.
using Topology;

var copy = new Port();
copy.Become(new Port(1));
copy.Take();
copy.Take();

struct Port
{
    private Chan<int> _items;
    public Port(int capacity) => _items = Chan.Create<int>(capacity); // expect: senders=none receivers=many|unknown
    public void Become(Port other) => this = other;
    public void Take() => _ = _items.ReceiveAsync();
}
