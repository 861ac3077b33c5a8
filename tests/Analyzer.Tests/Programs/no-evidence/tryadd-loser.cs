using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton(Channel.CreateUnbounded<int>()); s.AddHostedService<Consumer>(); s.TryAddSingleton<IHostedService, Other>(); // expect: senders=none|once|single|unknown receivers=single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Other(Channel<int> c) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) => await c.Reader.ReadAsync(t); }
class Consumer(Channel<int> jobs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken t) => await jobs.Reader.ReadAsync(t);
}
