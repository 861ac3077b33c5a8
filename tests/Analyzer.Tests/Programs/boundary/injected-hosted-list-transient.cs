using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddTransient<IHostedService, Warm>(); s.AddSingleton<Status>();
var host = b.Build(); await host.StartAsync();
host.Services.GetRequiredService<Status>();
await Task.Delay(200); await host.StopAsync();
class Status(IEnumerable<IHostedService> all);
class Warm : BackgroundService { public Warm() => Audit.Hit(); protected override async Task ExecuteAsync(CancellationToken t) => await Task.Yield(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
