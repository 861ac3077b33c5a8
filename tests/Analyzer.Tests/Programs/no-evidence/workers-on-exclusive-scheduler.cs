using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton(Channel.CreateUnbounded<int>()); s.AddSingleton(new ConcurrentExclusiveSchedulerPair()); s.AddSingleton<IHostedService, A>(); s.AddSingleton<IHostedService, A>(); // expect: senders=single|unknown receivers=none|single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class A(Channel<int> c, ConcurrentExclusiveSchedulerPair p) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) => await Task.Factory.StartNew(() => c.Writer.TryWrite(1), t, TaskCreationOptions.None, p.ExclusiveScheduler); }
