using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddTransient<Trace>();
var app = b.Build();
app.UseMiddleware<Trace>(); app.MapGet("/go", () => 1);
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
class Trace : IMiddleware { readonly Channel<int> _c = Channel.CreateUnbounded<int>(); public Task InvokeAsync(HttpContext c, RequestDelegate next) { _c.Writer.TryWrite(1); return next(c); } } // expect: senders=once|single|unknown receivers=none|single|unknown
