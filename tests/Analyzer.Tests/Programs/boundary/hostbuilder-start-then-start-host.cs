using System.Threading.Channels;
using var host = await new HostBuilder().ConfigureServices(s => s.AddHostedService<Worker>()).StartAsync();
await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
sealed class Worker : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) => await Bus.Jobs.Reader.ReadAsync(stop); }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
}
