using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton<Cache>();
var sp = s.BuildServiceProvider();
var cache = sp.GetRequiredService<Cache>();
ActivatorUtilities.CreateFactory(cache.GetType(), [])(sp, null);
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
