using System.Threading.Channels;
using System.Reflection;
var m = new Meter(); _ = m.Next;
foreach (var p in m.GetType().GetProperties(BindingFlags.NonPublic | BindingFlags.Instance)) Console.WriteLine(p.GetValue(m));
class Meter { internal int Next { get { Audit.Hit(); return 1; } } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
