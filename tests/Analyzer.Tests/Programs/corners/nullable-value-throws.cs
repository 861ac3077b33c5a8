using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
int? n = args.Length > 0 ? 1 : null;
var t = Task.Run(() => c.Send(1));
try
{
    var v = n.Value;
    await t;
}
catch (InvalidOperationException)
{
    c.Send(2);
}
