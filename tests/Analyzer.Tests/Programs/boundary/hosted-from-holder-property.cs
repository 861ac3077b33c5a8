using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Engine>(); s.AddSingleton(p => p.GetRequiredService<Engine>().Service); s.AddHostedService(p => p.GetRequiredService<Engine>().Own);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Engine { internal Worker Own { get; } = new(); internal IHostedService Service => Own; }
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
