// Delegate.Target gives the Box back, and two threads send.
using Topology;

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
Action a = new Box(c).Noop;
Parallel.For(0, 2, i => ((Box)a.Target!).Put());
sealed class Box(Chan<int> c) { internal void Noop() { } internal void Put() => c.Send(1); }
