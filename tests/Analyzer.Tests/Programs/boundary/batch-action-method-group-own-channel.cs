using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddControllers().AddApplicationPart(typeof(Marker).Assembly); var app = builder.Build(); app.MapControllers(); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await http.GetAsync("/go");
await Task.Delay(100);
await app.StopAsync();
public class GoController : ControllerBase { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); [HttpGet("/go")] public Task Batch() => Task.WhenAll(new[] { 1, 2 }.Select(One)); [HttpPost("/one")] public async Task One(int i) { await Task.Yield(); await _jobs.Writer.WriteAsync(i); } } // expect: senders=many|unknown receivers=none|single|many|unknown
sealed class Marker;
