using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
app.MapGet("/go", () => Rows(Channel.CreateUnbounded<int>())).AddEndpointFilter(async (x, next) => { var r = await next(x); x.HttpContext.Response.Headers["X-Count"] = ((IEnumerable<int>)r!).Count().ToString(); return r; }); // expect: senders=single|many|unknown receivers=none|single|many|unknown
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
static IEnumerable<int> Rows(Channel<int> done) { yield return 1; done.Writer.TryWrite(1); }
