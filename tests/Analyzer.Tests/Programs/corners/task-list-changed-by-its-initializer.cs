// The extension Add removes the task, so WhenAll waits for nothing.
using Topology;

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
await Task.WhenAll(new List<Task> { Task.Run(() => c.Send(1)), 0 });
c.Send(2);
static class E { public static void Add(this List<Task> l, int i) => l.RemoveAt(i); }
