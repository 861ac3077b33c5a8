// The copy shares the channel and receives twice at once.
using Topology;

new Inbox().Fork();

record Inbox
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    public void Fork() { var copy = new Inbox(this); Parallel.Invoke(copy.Take, copy.Take); }
    private void Take() => _items.Receive();
}
