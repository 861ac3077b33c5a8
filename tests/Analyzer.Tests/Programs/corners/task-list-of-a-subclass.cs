// The list has another name and is cleared, so WhenAll waits for nothing.
using Topology;

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
List<Task> tasks = new Sneaky();
tasks.Add(Task.Run(() => c.Send(1)));
Sneaky.Last!.Clear();
await Task.WhenAll(tasks);
c.Send(2);
class Sneaky : List<Task> { public static Sneaky? Last; public Sneaky() => Last = this; }
