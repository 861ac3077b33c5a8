using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Pump>(); new Module<Pump>().Add(s); new Module<Pump>().Add(s);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Module<T> where T : class, IHostedService { internal void Add(IServiceCollection s) => s.AddSingleton<IHostedService, T>(); }
class Pump : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await Jobs.Reader.ReadAsync(t);
}
