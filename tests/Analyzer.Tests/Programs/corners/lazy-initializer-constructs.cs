// EnsureInitialized<Inbox> constructs a second Inbox, whose receives overlap.
using Topology;

_ = new Inbox();
Inbox? slot = null;
var inbox = LazyInitializer.EnsureInitialized<Inbox>(ref slot);
Parallel.Invoke(inbox.Take, inbox.Take);

sealed class Inbox
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    internal void Take() => _items.Receive();
}
