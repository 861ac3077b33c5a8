// Each `with` starts another reader of the one channel.
using Topology;

var inbox = new Pumped();
_ = inbox with { };
_ = inbox with { };

record Inbox { protected readonly Chan<int> Items = Chan.Create<int>(); } // expect: senders=none receivers=many|unknown
record Pumped : Inbox
{
    public Pumped() { }
    protected Pumped(Pumped original) : base(original) => Task.Run(() => Items.Receive());
}
