// inbox.Next binds to the override, which has no getter, and runs the base's from many threads.
using Topology;

var inbox = new Derived();
Parallel.For(0, 4, _ => Console.WriteLine(inbox.Next));

class Inbox
{
    private static readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    public virtual int Next { get => Items.Receive(); set { } }
}
class Derived : Inbox { public override int Next { set => Console.WriteLine(value); } }
