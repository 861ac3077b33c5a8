using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
IHostedService w = new Worker(); s.AddSingleton(w); s.AddSingleton(w);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
