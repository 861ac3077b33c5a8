using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var ch = Channel.CreateUnbounded<int>(); s.AddSingleton(ch); // expect: senders=many|unknown receivers=none|single|many|unknown
var app = b.Build();
var sample = new Deps(null!); app.MapGet("/go", ([AsParameters] Deps d) => d.Put());
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
class Deps(Channel<int> jobs) { public Channel<int> Jobs { get; } = jobs; internal bool Put() => Jobs.Writer.TryWrite(1); }
