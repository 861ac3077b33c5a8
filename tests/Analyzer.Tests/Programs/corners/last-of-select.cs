using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|many|unknown receivers=none|unknown
Console.WriteLine(new[] { 1, 2 }.Select(x =>
{
    c.TrySend(x);
    return x;
}).Single());
