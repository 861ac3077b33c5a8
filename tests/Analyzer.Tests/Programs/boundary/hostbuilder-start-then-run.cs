using System.Threading.Channels;
var host = new HostBuilder().ConfigureServices(s => s.AddHostedService<Worker>()).Start();
using var cts = new CancellationTokenSource(300);
await host.RunAsync(cts.Token);
sealed class Worker : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) => await Bus.Jobs.Reader.ReadAsync(stop); }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
}
