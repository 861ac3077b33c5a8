// The delegate is bound to a second Inbox and sends twice at once.
using Topology;

_ = new Inbox();
Action put = ((Inbox)new()).Put;
Parallel.Invoke(put, put);

sealed class Inbox { internal readonly Chan<int> Items = Chan.Create<int>(); } // expect: senders=many|unknown receivers=none|unknown
static class Extensions { public static void Put(this Inbox inbox) => inbox.Items.Send(1); }
