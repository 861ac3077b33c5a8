using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddSingleton<Cache>(); var tenants = new Tenants(s);
tenants.Open().GetRequiredService<Cache>(); tenants.Open().GetRequiredService<Cache>();
class Tenants(IServiceCollection root) { internal IServiceProvider Open() { IServiceCollection own = new ServiceCollection(); foreach (var d in root) own.Add(d); return own.BuildServiceProvider(); } }
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
