using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Worker>(); s.AddHostedService(p => p.GetRequiredService<Worker>());
var host = b.Build(); await host.StartAsync();
dynamic w = host.Services.GetRequiredService<Worker>(); await w.StartAsync(CancellationToken.None);
await Task.Delay(200); await host.StopAsync();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
