using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
builder.Services.AddSingleton<Importer>().AddHostedService(sp => sp.GetRequiredService<Importer>()).AddSingleton<IImporter>(sp => sp.GetRequiredService<Importer>());
var app = builder.Build();
app.MapGet("/go", (IImporter importer) => importer.StartAsync(default));
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.GetAsync("/go?id=" + i)));
await app.StopAsync();
interface IImporter { Task StartAsync(CancellationToken token); }
class Importer : BackgroundService, IImporter
{
    readonly Channel<int> _rows = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) { await foreach (var r in _rows.Reader.ReadAllAsync(token)) Console.WriteLine(r); }
}
