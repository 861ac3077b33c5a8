using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Worker>(); Forward<IHostedService, Worker>(s); Forward<IHostedService, Worker>(s);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static void Forward<TI, T>(IServiceCollection s) where TI : class where T : class, TI => s.AddSingleton<TI>(p => p.GetRequiredService<T>());
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
