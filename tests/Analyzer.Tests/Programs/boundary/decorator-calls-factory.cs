using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton<ICache>(_ => new Cache()); var old = s.Last();
s.AddTransient<ICache>(p => new Logged((ICache)old.ImplementationFactory!(p)));
var sp = s.BuildServiceProvider();
sp.GetRequiredService<ICache>(); sp.GetRequiredService<ICache>();
class Logged(ICache inner) : ICache { }
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
