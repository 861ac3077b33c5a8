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
public class GoController : ControllerBase { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); [HttpGet("/go")] public async Task Go() { IProgress<int> p = new Progress<int>(Report); p.Report(1); p.Report(2); await Task.Delay(100); } public void Report(int n) => _jobs.Writer.TryWrite(n); } // expect: senders=many|unknown receivers=none|single|many|unknown
sealed class Marker;
