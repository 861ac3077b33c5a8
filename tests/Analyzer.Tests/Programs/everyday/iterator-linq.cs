using Topology;

var c = Chan.Create<int>(1); // expect: senders=none receivers=single
foreach (var x in Items().Where(x => x > 0).Take(3))
    Console.WriteLine(x);
IEnumerable<int> Items()
{
    while (true)
        yield return c.Receive();
}
