// Each request has a batch of its own, so its sends do not overlap with those of another request. The singleton's do.
using System.Threading.Channels;

var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls("http://127.0.0.1:0");
builder.Services.AddScoped<Batch>().AddSingleton<Tally>();
var app = builder.Build();
app.MapGet("/", async (Batch batch, Tally tally) => await batch.RunAsync() + await tally.RunAsync());
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => http.GetAsync("/")));
await app.StopAsync();

sealed class Batch
{
    private readonly Channel<int> _rows = Channel.CreateUnbounded<int>(); // expect: senders=single receivers=single
    public async Task<int> RunAsync() { _ = Task.Run(() => _rows.Writer.TryWrite(1)); return await _rows.Reader.ReadAsync(); }
}

sealed class Tally
{
    private readonly Channel<int> _rows = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=many
    public async Task<int> RunAsync() { _ = Task.Run(() => _rows.Writer.TryWrite(1)); return await _rows.Reader.ReadAsync(); }
}
