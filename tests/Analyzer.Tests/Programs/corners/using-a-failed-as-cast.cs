// The cast gives null, so nothing is disposed of and the worker's send overlaps Main's.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var w = new Worker(c);
using (w as Special) { }
c.Send(2);
class Worker : IDisposable { readonly Task _t; public Worker(Chan<int> c) => _t = Task.Run(() => c.Send(1)); public void Dispose() => _t.Wait(); }
sealed class Special(Chan<int> c) : Worker(c);
