using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Cache>();
var b2 = Host.CreateEmptyApplicationBuilder(null);
foreach (var d in s.Where(x => x.ServiceType.Namespace is null)) b2.Services.Add(d);
b.Build().Services.GetRequiredService<Cache>(); b2.Build().Services.GetRequiredService<Cache>();
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
