using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddControllers().AddApplicationPart(typeof(Marker).Assembly); services.AddScoped<Svc>(); var app = builder.Build(); app.MapControllers(); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await http.GetAsync("/go");
await Task.Delay(100);
await app.StopAsync();
public class JobsController : ControllerBase { static int s_n; [HttpGet("/go")] public async Task Go([FromServices] Svc s, [FromServices] Microsoft.AspNetCore.Mvc.Infrastructure.IActionInvokerFactory f) { _ = s.Take(); if (s_n++ == 0) await f.CreateInvoker(ControllerContext).InvokeAsync(); } }
public sealed class Svc { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public async Task Take() => await _jobs.Reader.ReadAsync(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Marker;
