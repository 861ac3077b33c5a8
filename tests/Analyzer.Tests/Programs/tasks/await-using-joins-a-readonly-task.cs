// The end of `await using` awaits the readonly task, so the sends are ordered.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=single receivers=none
await using (var producer = new Producer(c)) { }
c.Send(2);

sealed class Producer : IAsyncDisposable
{
    private readonly Task _run;
    public Producer(Chan<int> output) => _run = Task.Run(() => output.Send(1));
    public async ValueTask DisposeAsync() => await _run;
}
