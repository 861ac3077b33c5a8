using System.Threading.Channels;
var builder = Host.CreateApplicationBuilder();
builder.Services.AddSingleton<Worker>();
for (var i = 0; i < 3; i++) builder.Services.AddSingleton<IHostedService>(sp => sp.GetRequiredService<Worker>());
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(400);
await host.StopAsync();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) { await foreach (var j in _jobs.Reader.ReadAllAsync(token)) Console.WriteLine(j); }
}
