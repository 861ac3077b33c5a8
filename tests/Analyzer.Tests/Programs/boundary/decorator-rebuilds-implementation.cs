using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton<ICache, Cache>(); var old = s.Last(); s.Remove(old);
s.AddScoped<ICache>(p => new Logged((ICache)ActivatorUtilities.CreateInstance(p, old.ImplementationType!)));
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) sp.CreateScope().ServiceProvider.GetRequiredService<ICache>();
class Logged(ICache inner) : ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
interface ICache { }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
