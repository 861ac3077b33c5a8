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
public class GoController : ControllerBase, IObserver<KeyValuePair<string, object?>> { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); [HttpGet("/go")] public void Go() { using var l = new System.Diagnostics.DiagnosticListener("x"); l.Subscribe(this); Parallel.For(0, 2, i => l.Write("e", i)); } public void OnNext(KeyValuePair<string, object?> v) => _jobs.Writer.TryWrite(1); [NonAction] public void OnError(Exception e) { } [NonAction] public void OnCompleted() { } } // expect: senders=many|unknown receivers=none|single|many|unknown
sealed class Marker;
