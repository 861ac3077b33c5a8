using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Worker>(); Pair<Worker>(s);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static void Pair<T>(IServiceCollection s) where T : class, IHostedService { One<T>(s); One<T>(s); }
static void One<T>(IServiceCollection s) where T : class, IHostedService => s.AddSingleton<IHostedService>(p => p.GetRequiredService<T>());
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
