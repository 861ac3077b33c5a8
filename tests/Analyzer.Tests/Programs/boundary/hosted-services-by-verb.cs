using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Flusher>();
var host = b.Build(); await host.StartAsync();
var verb = "Flush";
foreach (var w in host.Services.GetServices<IHostedService>()) w.GetType().GetMethod(verb)?.Invoke(w, null);
await Task.Delay(200); await host.StopAsync();
class Flusher : BackgroundService { public void Flush() => Audit.Hit(); protected override async Task ExecuteAsync(CancellationToken t) { await Task.Yield(); Flush(); } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
