using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton(Channel.CreateUnbounded<int>()); var mode = b.Configuration["mode"] ?? "a"; if (mode == "a") s.AddHostedService<Consumer>(); if (mode == "b") s.AddHostedService<Other>(); // expect: senders=none|once|single|unknown receivers=single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Other(Channel<int> c) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) => await c.Reader.ReadAsync(t); }
class Consumer(Channel<int> jobs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken t) => await jobs.Reader.ReadAsync(t);
}
