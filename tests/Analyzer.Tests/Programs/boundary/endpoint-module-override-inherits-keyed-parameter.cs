using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddKeyedSingleton("jobs", Channel.CreateUnbounded<int>()); var app = builder.Build(); new JobsModule().Map(app); // expect: senders=none|once|single|many|unknown receivers=many|unknown
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
abstract class Module { public void Map(WebApplication app) => app.MapGet("/go", Take); protected abstract Task Take([FromKeyedServices("jobs")] Channel<int> jobs); }
sealed class JobsModule : Module { protected override async Task Take(Channel<int> jobs) { await Task.WhenAny(jobs.Reader.ReadAsync().AsTask(), Task.Delay(100)); } }
