using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
var ch = Channel.CreateUnbounded<int>(); for (var i = 0; i < 2; i++) s.TryAddEnumerable(ServiceDescriptor.Singleton<IHostedService, Consumer>(_ => new Consumer(ch))); // expect: senders=none|once|single|unknown receivers=single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Consumer(Channel<int> jobs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken t) => await jobs.Reader.ReadAsync(t);
}
