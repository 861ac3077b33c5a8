using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
app.MapGet("/go", () => { var c = Channel.CreateUnbounded<int>(); _ = Task.Delay(300).ContinueWith(_ => c.Writer.Complete()); return c.Reader.ReadAllAsync(); }) // expect: senders=none|once|single|many|unknown receivers=many|unknown
.AddEndpointFilter(async (x, next) => { var r = await next(x); if (r is IAsyncEnumerable<int> e) _ = Task.Run(async () => { await foreach (var i in e) Console.WriteLine(i); }); return r; });
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
