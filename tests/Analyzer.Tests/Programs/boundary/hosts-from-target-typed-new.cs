using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
 s.AddHostedService<K>(); var two = Make(); two.Services.AddHostedService<K>(); await two.Build().StartAsync();
using var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
 static HostApplicationBuilder Make() => new(new HostApplicationBuilderSettings { DisableDefaults = true });
class K : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) { await G.C.Reader.ReadAsync(t); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
