using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Worker>();
var host = b.Build(); await host.StartAsync();
foreach (var w in host.Services.GetServices<IHostedService>()) w.GetType().GetMethod("StartAsync")!.Invoke(w, [CancellationToken.None]);
await Task.Delay(200); await host.StopAsync();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
