using System.Threading.Channels;
var own = new Plain(); using var f = LoggerFactory.Create(l => l.AddConsole().AddConsoleFormatter<Plain, Microsoft.Extensions.Logging.Console.ConsoleFormatterOptions>());
class Plain : Microsoft.Extensions.Logging.Console.ConsoleFormatter { public Plain() : base("plain") => Audit.Hit(); public override void Write<T>(in Microsoft.Extensions.Logging.Abstractions.LogEntry<T> e, IExternalScopeProvider? p, TextWriter w) { } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
