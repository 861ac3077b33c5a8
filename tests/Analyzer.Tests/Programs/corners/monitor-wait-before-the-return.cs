// Monitor.Wait lets the other thread in while the send is pending.
using Topology;

var gate = new object();
var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
Parallel.For(0, 2, _ => { lock (gate) Post().Wait(); });

Task Post()
{
    var send = c.SendAsync(1).AsTask();
    try { Monitor.Wait(gate, 100); } catch { }
    return send;
}
