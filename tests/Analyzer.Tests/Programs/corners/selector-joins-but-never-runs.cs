// With no arguments the selector never runs, so nothing waits for the first send.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var first = Task.Run(() => c.Send(1));
foreach (var sent in args.Select(_ => { first.Wait(); return c.TrySend(2); })) Console.WriteLine(sent);
c.Send(3);
