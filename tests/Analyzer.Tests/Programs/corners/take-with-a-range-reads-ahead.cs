// Take(..^1) runs the selector one element ahead, so two sends are pending.
using Topology;

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
foreach (var send in Enumerable.Range(0, 3).Where(i => i >= 0).Select(i => c.SendAsync(i).AsTask()).Take(..^1)) await send;
