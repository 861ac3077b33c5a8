// Logan's server. Any number of clients call it at once, and each call brings a channel for its reply.
// Both channels are made with Chan.Create, so the analyzer has two things to say.
using Topology;

var server = new Server();

await Task.WhenAll(DepositAsync(10), DepositAsync(200));
Console.WriteLine($"Total: {await server.AddAsync(0)}");

async Task DepositAsync(int amount)
{
    for (var i = 0; i < 3; i++)
    {
        await server.AddAsync(amount);
    }
}

/// <summary>A running total that needs no lock, because one loop owns it.</summary>
internal sealed class Server
{
    // Fan-in: clients overlap, but each server starts one loop.
    private readonly Chan<Request> _requests = Chan.Create<Request>();

    public Server() => _ = Task.Run(ServeAsync);

    public async Task<int> AddAsync(int amount)
    {
        // One-shot-to-one: this line makes many channels, and each carries one message.
        var reply = Chan.Create<int>();
        await _requests.SendAsync(new Request(amount, reply));
        return await reply.ReceiveAsync();
    }

    private async Task ServeAsync()
    {
        var total = 0;
        while (true)
        {
            var request = await _requests.ReceiveAsync();
            total += request.Amount;
            await request.Reply.SendAsync(total);
        }
    }

    private sealed record Request(int Amount, Chan<int> Reply);
}
