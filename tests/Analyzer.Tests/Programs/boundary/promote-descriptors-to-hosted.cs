using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Worker>();
foreach (var d in s.Where(x => x.ServiceType.IsSubclassOf(typeof(BackgroundService))).ToList()) s.AddSingleton(p => (IHostedService)p.GetRequiredService(d.ServiceType));
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=single|many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
