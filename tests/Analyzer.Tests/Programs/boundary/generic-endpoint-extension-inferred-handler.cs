using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddSingleton(Channel.CreateUnbounded<int>()); services.AddHostedService<Worker>(); var app = builder.Build(); app.MapQuery("/go", async (Channel<int> jobs) => { await Task.WhenAny(jobs.Reader.ReadAsync().AsTask(), Task.Delay(100)); }); await app.StartAsync(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
sealed class Worker(Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var job in jobs.Reader.ReadAllAsync(stop)) Console.WriteLine(job); } } static class Routes { public static void MapQuery<T>(this IEndpointRouteBuilder app, string path, Func<T, Task> handle) => app.MapGet(path, async (T service) => { await handle(service); return Results.Ok(); }); }
