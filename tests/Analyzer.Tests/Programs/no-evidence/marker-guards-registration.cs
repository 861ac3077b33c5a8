using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
 Add(s); Add(s);
using var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
 static void Add(IServiceCollection s) { if (!s.Any(d => d.ImplementationType == typeof(K))) s.AddSingleton<IHostedService, K>(); }
class K : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { await G.C.Reader.ReadAsync(t); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|once|single|unknown receivers=single|unknown
