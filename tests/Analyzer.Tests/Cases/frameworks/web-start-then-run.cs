using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
builder.Services.AddHostedService<Worker>();
var app = builder.Build();
await app.StartAsync();
try { await app.RunAsync(); } catch (Exception e) { Console.WriteLine(e.Message); }
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) { await foreach (var j in _jobs.Reader.ReadAllAsync(token)) Console.WriteLine(j); }
}
