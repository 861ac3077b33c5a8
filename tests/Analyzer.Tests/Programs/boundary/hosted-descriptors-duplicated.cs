using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Pump>(); var d = s.Last(); for (var i = 1; i < 3; i++) s.Add(d);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
