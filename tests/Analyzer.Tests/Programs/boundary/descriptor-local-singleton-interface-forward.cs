using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddScoped<Svc>(); services.AddScoped<IPoll, Svc>(); var shared = ServiceDescriptor.Singleton<IPoll>(p => p.GetRequiredService<Svc>()); services.Replace(shared); var app = builder.Build(); app.MapGet("/go", (IPoll p) => p.Poll());
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
interface IPoll { Task Poll(); }
sealed class Svc : IPoll { readonly Channel<int> jobs = Channel.CreateUnbounded<int>(); public async Task Poll() { await Task.WhenAny(jobs.Reader.ReadAsync().AsTask(), Task.Delay(100)); } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
