using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
var app = b.Build();
var ch = Channel.CreateUnbounded<int>(); var seen = new System.Collections.Concurrent.ConcurrentDictionary<string, bool>(); app.MapGet("/go", () => seen.TryAdd("first", true) && ch.Writer.TryWrite(1)); // expect: senders=once|single|unknown receivers=none|single|unknown
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
