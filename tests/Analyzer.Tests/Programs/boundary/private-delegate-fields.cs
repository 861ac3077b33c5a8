using System.Threading.Channels;
using System.Reflection;
var menu = new Menu(); menu.Default();
foreach (var f in menu.GetType().GetFields(BindingFlags.NonPublic | BindingFlags.Instance)) (f.GetValue(menu) as Action)?.Invoke();
class Menu { readonly Action _save = () => Audit.Hit(); internal void Default() => _save(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
