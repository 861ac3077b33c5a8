using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
var app = builder.Build();
app.MapGet("/go", (Sku id) => id.Value);
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.GetAsync("/go?id=" + i)));
await app.StopAsync();
record Sku(int Value)
{
    public static bool TryParse(string text, out Sku sku)
    {
        sku = new Sku(int.Parse(text));
        Stats.Seen.Writer.TryWrite(sku.Value);
        return true;
    }
}
static class Stats
{
    public static readonly Channel<int> Seen = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
}
