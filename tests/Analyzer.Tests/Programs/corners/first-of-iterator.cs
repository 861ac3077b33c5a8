using Topology;

var c = Chan.Create<int>(1); // expect: senders=none|unknown receivers=single|many|unknown
Console.WriteLine(Items().First());
IEnumerable<int> Items()
{
    while (true)
        yield return c.Receive();
}
