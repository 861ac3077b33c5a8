using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton<Cache>();
for (var i = 0; i < s.Count; i++) s[i] = new ServiceDescriptor(s[i].ServiceType, s[i].ImplementationType!, ServiceLifetime.Scoped);
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) sp.CreateScope().ServiceProvider.GetRequiredService<Cache>();
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
