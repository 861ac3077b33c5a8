using System.Threading.Channels;
var first = new Steps.Load(); foreach (var t in typeof(Steps).GetNestedTypes()) Activator.CreateInstance(t);
static class Steps { public class Load { public Load() => Audit.Hit(); } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
