using Topology;

var c = Chan.Create<int>(1); // expect: senders=none receivers=single
while (true)
{
    try
    {
        var a = Task.Run(() => c.Receive());
        var b = Task.Delay(5);
        await Task.WhenAll(a, b);
    }
    catch (Exception e)
    {
        Console.WriteLine(e);
    }
}
