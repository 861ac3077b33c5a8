using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddSingleton(Channel.CreateUnbounded<int>()); services.AddHostedService<Worker>(); var app = builder.Build(); Map(app, (Channel<int> jobs) => { _ = jobs.Reader.ReadAsync(); }); await app.StartAsync(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await http.GetAsync("/go");
await Task.Delay(100);
await app.StopAsync();
static void Map<T>(WebApplication app, Action<T> use) => app.MapGet("/go", (T service) => use(service));
sealed class Worker(Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var job in jobs.Reader.ReadAllAsync(stop)) Console.WriteLine(job); } }
