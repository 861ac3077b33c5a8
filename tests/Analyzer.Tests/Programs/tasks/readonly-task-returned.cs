// StopAsync returns the readonly task, and Main awaits it before it sends.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=single receivers=none
var p = new Producer(c);
await p.StopAsync();
c.Send(2);

sealed class Producer
{
    private readonly Task _run;
    public Producer(Chan<int> output) => _run = Task.Run(() => output.Send(1));
    public Task StopAsync() => _run;
}
