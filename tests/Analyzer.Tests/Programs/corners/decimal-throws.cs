using Topology;

var c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
decimal d = decimal.MaxValue;
try
{
    d *= d;
}
catch (OverflowException)
{
    c.Send(2);
}
