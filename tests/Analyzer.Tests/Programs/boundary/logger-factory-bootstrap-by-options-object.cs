using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
using var boot = LoggerFactory.Create(b => new FileLogging(b)); boot.CreateLogger("x"); var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; new FileLogging(builder.Logging);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class FileLogging { public FileLogging(ILoggingBuilder b) => b.Services.TryAddSingleton<ILoggerProvider, FileProvider>(); }
sealed class FileProvider : ILoggerProvider { public FileProvider() => _ = Bus.Pump(); public ILogger CreateLogger(string n) => Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance; public void Dispose() { } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
