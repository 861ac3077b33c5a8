using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<Marker>(); services.AddHostedService<Worker>(); services[^2] = services[^1]; using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Worker : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) => await Bus.Jobs.Reader.ReadAsync(stop); }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
}
sealed class Marker;
