using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
 s.AddHostedService<K>(); var host = b.Build(); try { host.Services.GetServices<IHostedService>(); } catch (IOException) { } await host.StartAsync();
class K : BackgroundService { static int n; public K() { G.C.Writer.TryWrite(1); if (n++ == 0) throw new IOException(); } protected override async Task ExecuteAsync(CancellationToken t) { } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
