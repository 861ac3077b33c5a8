using Topology;

Chan<int> x = null!;
var s = new ReadOnlySpan<Chan<int>>(in x);
x = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
s[0].Send(1);
