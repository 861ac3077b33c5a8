// The handler receives twice at once.
using Topology;

Func<Task<Inbox>, Task> handler = async ready => { var inbox = await ready; Parallel.Invoke(inbox.Take, inbox.Take); };
Action<Func<Task<Inbox>, Task>> run = use => use(Task.FromResult(new Inbox()));
run(handler);

sealed class Inbox
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    internal void Take() => _items.Receive();
}
