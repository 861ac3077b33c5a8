using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton(Channel.CreateUnbounded<int>()); s.AddSingleton<Seed>(); s.AddHostedService(p => p.GetRequiredService<Seed>()); s.AddHostedService<Live>(); // expect: senders=single|unknown receivers=none|single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Seed(Channel<int> c) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) => await c.Writer.WriteAsync(1, t); }
class Live(Channel<int> c, Seed seed) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { await seed.ExecuteTask!; await c.Writer.WriteAsync(2, t); } }
