using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton(Channel.CreateUnbounded<int>()); s.AddSingleton(new Mode(true)); s.AddHostedService<A>(); s.AddHostedService<B>(); // expect: senders=none|once|single|unknown receivers=single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
record Mode(bool Batch);
class A(Channel<int> c, Mode m) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { if (!m.Batch) return; await c.Reader.ReadAsync(t); } }
class B(Channel<int> c, Mode m) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { if (m.Batch) return; await c.Reader.ReadAsync(t); } }
