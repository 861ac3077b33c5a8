// needs: C# 14
// Forget clears t through a ref receiver, so the await waits for nothing.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var t = c.SendAsync(1);
t.Forget();
await t;
c.Send(2);
static class E { extension(ref ValueTask t) { public void Forget() => t = default; } }
