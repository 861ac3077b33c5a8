using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Warm>(); var host = b.Build();
for (var i = 0; i < 3; i++) { try { await host.StartAsync(); break; } catch (IOException) { } }
await host.StopAsync();
class Warm : BackgroundService { static int s_tries; public Warm() { Audit.Hit(); if (s_tries++ == 0) throw new IOException(); } protected override async Task ExecuteAsync(CancellationToken t) => await Task.Yield(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
