using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Worker>(); s.AddSingleton(AsHosted);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static IHostedService AsHosted(IServiceProvider p) => p.GetRequiredService<Worker>();
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=single|many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
