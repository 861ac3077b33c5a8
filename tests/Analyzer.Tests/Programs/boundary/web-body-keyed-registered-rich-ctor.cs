using System.Threading.Channels;
using System.Text.Json;
using System.Text.Json.Serialization;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddSingleton<Limits>().AddKeyedSingleton<Rule>("default"); var app = builder.Build(); app.Services.GetRequiredKeyedService<Rule>("default");
app.MapPost("/go", (Rule r) => "ok");
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) }; await http.PostAsJsonAsync("/go", new { }); await app.StopAsync();
sealed class Limits { public int Max { get; set; } }
sealed class Rule { public Rule(Limits limits) { _ = Bus.Pump(); } public Limits Limits { get; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
