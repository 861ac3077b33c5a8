using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
 s.AddHostedService<A>(); s.RemoveAt(s.Count - 1); s.AddHostedService<B>();
using var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();

class A : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { await G.C.Reader.ReadAsync(t); } }
class B : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { await G.C.Reader.ReadAsync(t); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|once|single|unknown receivers=single|unknown
