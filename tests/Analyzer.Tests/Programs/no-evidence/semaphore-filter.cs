using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
var ch = Channel.CreateUnbounded<int>(); var gate = new SemaphoreSlim(1, 1); // expect: senders=single|unknown receivers=none|single|unknown
app.MapGet("/go", () => ch.Writer.TryWrite(1)).AddEndpointFilter(async (c, next) => { await gate.WaitAsync(); try { return await next(c); } finally { gate.Release(); } });
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
