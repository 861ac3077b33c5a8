using Topology;

var w = new W();
w.Start();
await w.StopAsync();
class W
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none receivers=single|unknown
    Task? _loop;
    public void Start() => _loop = Task.Run(async () =>
    {
        await foreach (var x in c.ReceiveAllAsync())
        {
        }
    });
    public async Task StopAsync()
    {
        c.Complete();
        if (_loop != null)
            await _loop;
        while (c.TryReceive(out _))
        {
        }
    }
}
