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
public class GoController : ControllerBase, Microsoft.AspNetCore.Mvc.Filters.IResultFilter { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } [HttpGet("/go")] public int Go() { _ = Loop(); return 1; } public void OnResultExecuting(Microsoft.AspNetCore.Mvc.Filters.ResultExecutingContext c) => _ = Loop(); [NonAction] public void OnResultExecuted(Microsoft.AspNetCore.Mvc.Filters.ResultExecutedContext c) { } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Marker;
