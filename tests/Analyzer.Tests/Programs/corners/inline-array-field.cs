using Topology;

var c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
var b = new B();
b.E = c;
b[0].Send(1);
[System.Runtime.CompilerServices.InlineArray(2)]
struct B
{
    public Chan<int> E;
}
