using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Pump>(); var b2 = Host.CreateEmptyApplicationBuilder(null); b2.Services.Add(s.Last());
var other = b2.Build(); await other.StartAsync();
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
await other.StopAsync();
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
