using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Pump>(); var name = "Pump"; for (var i = 0; i < 2; i++) s.AddSingleton(p => (IHostedService)ActivatorUtilities.CreateInstance(p, Type.GetType(name)!));
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
