using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
var w = new Worker(); Add(s, w); Add(s, w);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static void Add(IServiceCollection s, IHostedService service) => s.AddSingleton(service);
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
