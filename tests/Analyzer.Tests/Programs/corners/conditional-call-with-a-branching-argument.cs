// Without DEBUG the whole call is dropped, and with it the join.
using System.Diagnostics;
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var first = Task.Run(() => c.TrySend(1));
Debug.WriteLine(first.Result ? "sent" : "full");
c.Send(2);
