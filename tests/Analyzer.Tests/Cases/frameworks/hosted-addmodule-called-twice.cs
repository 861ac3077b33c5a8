using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var builder = Host.CreateApplicationBuilder();
AddJobs(builder.Services); AddJobs(builder.Services);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(400);
await host.StopAsync();
static void AddJobs(IServiceCollection services)
{
    services.TryAddSingleton<Worker>();
    services.AddSingleton<IHostedService>(sp => sp.GetRequiredService<Worker>());
}
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) { await foreach (var j in _jobs.Reader.ReadAllAsync(token)) Console.WriteLine(j); }
}
