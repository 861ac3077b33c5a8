// An override inherits [Conditional], so the call and its argument are dropped.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var first = Task.Run(() => c.TrySend(1));
new Loud().Trace(first.Result);
c.Send(2);

class Tracer { [System.Diagnostics.Conditional("NEVER")] public virtual void Trace(bool value) { } }
class Loud : Tracer { public override void Trace(bool value) => Console.WriteLine(value); }
