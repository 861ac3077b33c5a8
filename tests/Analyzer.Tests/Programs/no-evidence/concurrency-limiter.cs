using System.Threading.Channels;
using Microsoft.AspNetCore.RateLimiting;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddRateLimiter(o => o.AddConcurrencyLimiter("one", x => { x.PermitLimit = 1; x.QueueLimit = 10; }));
var app = b.Build();
var ch = Channel.CreateUnbounded<int>(); app.UseRateLimiter(); // expect: senders=single|unknown receivers=none|single|unknown
app.MapGet("/go", () => ch.Writer.TryWrite(1)).RequireRateLimiting("one");
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
