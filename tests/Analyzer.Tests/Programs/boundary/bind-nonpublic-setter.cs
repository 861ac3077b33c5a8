using System.Threading.Channels;
var o = new Opts(); o.Reset(); new ConfigurationBuilder().AddInMemoryCollection([new("Size", "1")]).Build().Bind(o, x => x.BindNonPublicProperties = true);
class Opts { int _n; public int Size { get => _n; private set { _n = value; Audit.Hit(); } } internal void Reset() => Size = 0; }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
