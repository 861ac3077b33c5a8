using Topology;

var c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
int[]? a = args.Length > 0 ? [1] : null;
try
{
    var v = a!.Length;
}
catch (NullReferenceException)
{
    c.Send(2);
}
