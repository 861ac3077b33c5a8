using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
Action<ILoggingBuilder> logging = b => { b.Services.TryAddSingleton<Starter>(); b.Services.AddSingleton<ILoggerProvider, Sink>(); };
using var early = LoggerFactory.Create(logging);
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddLogging(logging); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Sink(Starter s) : ILoggerProvider { public ILogger CreateLogger(string n) => Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance; public void Dispose() { } }
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
