using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
Task<object?>? cached = null; var gate = new object();
app.MapGet("/go", () => { var c = Channel.CreateUnbounded<int>(); _ = Task.Delay(600).ContinueWith(_ => c.Writer.Complete()); return c.Reader.ReadAllAsync(); }) // expect: senders=none|once|single|many|unknown receivers=many|unknown
.AddEndpointFilter((x, next) => { lock (gate) return new ValueTask<object?>(cached ??= next(x).AsTask()); });
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
