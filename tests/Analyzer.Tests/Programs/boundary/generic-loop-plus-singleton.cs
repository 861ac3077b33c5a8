using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Pump>(); AddWorkers<Pump>(s, 3);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static void AddWorkers<T>(IServiceCollection s, int n) where T : class, IHostedService { for (var i = 0; i < n; i++) s.AddSingleton<IHostedService, T>(); }
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
