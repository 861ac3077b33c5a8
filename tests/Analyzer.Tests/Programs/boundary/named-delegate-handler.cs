using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=many|unknown receivers=none|single|many|unknown
var app = b.Build();
Handler handler = c => c.Writer.TryWrite(1); app.MapGet("/go", handler);
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
delegate bool Handler(Channel<int> queue);
