using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddScoped<Q>(); var app = builder.Build(); Q.Lobby = app.Services.GetRequiredService<Q>(); app.MapGet("/{q}", (Q q) => q.Start()); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
class Q { internal static Q? Lobby; public static bool TryParse(string s, out Q? q) { q = Lobby; return true; } readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } internal void Start() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
