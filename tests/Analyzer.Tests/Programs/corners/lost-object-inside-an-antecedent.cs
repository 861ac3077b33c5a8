// The continuation receives twice at once.
using Topology;

Action<Task<Inbox>> f = t => { var i = t.Result; Parallel.Invoke(i.Take, i.Take); };
Action<Action<Task<Inbox>>> run = g => Task.FromResult(new Inbox()).ContinueWith(g);
run(f);
sealed class Inbox { readonly Chan<int> _c = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
 internal void Take() => _c.Receive(); }
