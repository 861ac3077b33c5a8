// Without DEBUG the assertion and its await are dropped.
using System.Diagnostics;
using Topology;

var gate = new object();
var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var first = Task.Run(() => c.TrySend(1));
Debug.Assert(await first, $"failed {args.Length}");
c.Send(2);
