// The loop waits for nothing, so Send(1) and Send(2) overlap.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
foreach (var task in new List<Task> { Task.Run(() => c.Send(1)) }) Console.WriteLine(task.Id);
c.Send(2);
