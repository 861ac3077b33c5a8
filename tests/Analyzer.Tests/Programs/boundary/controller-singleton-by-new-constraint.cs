using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; Once<JobsController>(services); services.AddControllers().AddApplicationPart(typeof(Marker).Assembly).AddControllersAsServices(); var app = builder.Build(); app.MapControllers(); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
static void Once<T>(IServiceCollection s) where T : class, new() => s.AddSingleton(new T());
public class JobsController : ControllerBase { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); [HttpGet("/go")] public async Task Go() { using var c = new CancellationTokenSource(250); try { await _jobs.Reader.ReadAsync(c.Token); } catch (OperationCanceledException) { } } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Marker;
