// If one of two raced reads did not win, the other did, unless its variable has changed since the race.
using System.Threading.Channels;

await SelectAsync();
await SwappedAsync();

static async Task SelectAsync()
{
    var left = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    var right = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    var fromLeft = left.Reader.ReadAsync().AsTask();
    var fromRight = right.Reader.ReadAsync().AsTask();
    while (true)
    {
        var winner = await Task.WhenAny(fromLeft, fromRight);
        if (winner == fromLeft) fromLeft = left.Reader.ReadAsync().AsTask();
        else fromRight = right.Reader.ReadAsync().AsTask();
    }
}

static async Task SwappedAsync()
{
    var right = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    var fromLeft = Task.FromResult(1);
    var fromRight = right.Reader.ReadAsync().AsTask();
    while (true)
    {
        var winner = await Task.WhenAny(fromLeft, fromRight);
        fromLeft = Task.FromResult(2);
        if (winner != fromLeft) fromRight = right.Reader.ReadAsync().AsTask();
    }
}
