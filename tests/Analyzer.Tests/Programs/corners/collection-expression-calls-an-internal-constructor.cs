// `[]` constructs a Bag whose receives overlap.
using System.Collections;
using Topology;

_ = new Bag();
Bag bag = [];
Parallel.Invoke(bag.Take, bag.Take);

sealed class Bag : IEnumerable
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    internal Bag() { }
    internal void Take() => _items.Receive();
    internal void Add(object item) { }
    public IEnumerator GetEnumerator() { yield break; }
}
