using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddSingleton<Item>();
var app = b.Build();
app.Services.GetRequiredService<Item>(); app.MapPost("/go", (List<Item> items) => items.Count);
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
(await http.PostAsync("/go", new StringContent("[{},{}]", null, "application/json"))).EnsureSuccessStatusCode(); await app.StopAsync();
class Item { public Item() => Audit.Hit(); public int Id { get; set; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
