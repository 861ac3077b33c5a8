using System.Threading.Channels;
var a = new Doc(); a.Rename("x"); var copy = new Doc();
foreach (var p in a.GetType().GetProperties()) p.SetValue(copy, p.GetValue(a));
class Doc { string _n = ""; public string Name { get => _n; private set { _n = value; Audit.Hit(); } } internal void Rename(string n) => Name = n; }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
