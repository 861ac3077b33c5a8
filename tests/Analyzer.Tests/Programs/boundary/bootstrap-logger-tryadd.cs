using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
using var early = LoggerFactory.Create(l => AddSink(l));
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
AddSink(b.Logging);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
static void AddSink(ILoggingBuilder l) => l.Services.TryAddSingleton<ILoggerProvider, Sink>();
class Sink : ILoggerProvider { public Sink() => Audit.Hit(); public ILogger CreateLogger(string n) => Microsoft.Extensions.Logging.Abstractions.NullLogger.Instance; public void Dispose() { } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
