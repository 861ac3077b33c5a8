using System.Threading.Channels;
var builder = Host.CreateApplicationBuilder();
builder.Services.AddSingleton<Jobs>();
builder.Services.AddHostedService<Worker>();
foreach (var type in typeof(Jobs).Assembly.GetTypes().Where(t => t.IsSubclassOf(typeof(BackgroundService))))
    builder.Services.AddSingleton(typeof(IHostedService), type);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(400);
await host.StopAsync();
class Jobs
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public ChannelReader<int> Reader => _jobs.Reader;
}
class Worker(Jobs jobs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken token) { await foreach (var j in jobs.Reader.ReadAllAsync(token)) Console.WriteLine(j); }
}
