using System.Threading.Channels;
for (var i = 0; i < 2; i++) { var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Pump>();
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
}
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|unknown receivers=single|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
