using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=many|unknown receivers=none|single|many|unknown
var app = b.Build();
app.MapGet("/go", Routes.Enqueue(1));
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
static class Routes { internal static Func<Channel<int>, bool> Enqueue(int code) => c => c.Writer.TryWrite(code); }
