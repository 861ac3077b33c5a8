using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddScoped<Svc>(); services.AddKeyedTransient<Svc>("inner"); var shared = ServiceDescriptor.Singleton(p => p.GetRequiredKeyedService<Svc>("inner")); services.Add(shared); var app = builder.Build(); app.MapGet("/go", (Svc svc) => svc.Poll());
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
sealed class Svc { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public async Task Poll() => await Task.WhenAny(_jobs.Reader.ReadAsync().AsTask(), Task.Delay(100)); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
