using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
var g = new object ();
await Task.WhenAll(Go(), Go(), Go());
async Task Go()
{
    Monitor.Enter(g);
    try
    {
        await c.SendAsync(1);
    }
    finally
    {
        Monitor.Exit(g);
    }
}
