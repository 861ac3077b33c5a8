// The compiler's Deconstruct calls the getter on many threads.
using Topology;

Parallel.For(0, 4, i => { var (a, b) = new R(1, 2); });
record R(int X, int Y) { static readonly Chan<int> C = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
 internal int X => C.Receive(); }
