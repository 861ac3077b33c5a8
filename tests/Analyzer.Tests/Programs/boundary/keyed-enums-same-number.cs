using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var s = new ServiceCollection();
s.TryAddKeyedSingleton<Cache>(Region.Eu); s.TryAddKeyedSingleton<Cache>(Tier.Free);
var sp = s.BuildServiceProvider();
sp.GetRequiredKeyedService<Cache>(Region.Eu); sp.GetRequiredKeyedService<Cache>(Tier.Free);
enum Region { Eu } enum Tier { Free }
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
