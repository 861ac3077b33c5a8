using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var s = new ServiceCollection();
s.AddSingleton<Cache>(); var old = s[0];
s.Replace(ServiceDescriptor.Describe(old.ServiceType, old.ImplementationType!, ServiceLifetime.Transient));
var sp = s.BuildServiceProvider();
sp.GetRequiredService<Cache>(); sp.GetRequiredService<Cache>();
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
