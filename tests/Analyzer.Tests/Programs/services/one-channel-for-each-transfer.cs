// Requests overlap, but each may have a transfer of its own.
using System.Collections.Concurrent;
using System.Threading.Channels;

var builder = WebApplication.CreateBuilder();
builder.Services.AddSingleton<Transfers>();
var app = builder.Build();
app.MapPost("/{id}", (int id, Transfers transfers) => transfers.Find(id).WriteAsync());
app.Run();

sealed class Transfers
{
    private readonly ConcurrentDictionary<int, object> _all = new();
    public Transfer Find(int id) => (Transfer)_all.GetOrAdd(id, _ => new Transfer());
}

sealed class Transfer
{
    private readonly Channel<int> _chunks = Channel.CreateBounded<int>(1); // expect: senders=unknown receivers=none
    public async Task WriteAsync() => await _chunks.Writer.WriteAsync(1);
}
