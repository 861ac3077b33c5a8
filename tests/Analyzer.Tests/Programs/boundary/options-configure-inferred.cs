using System.Threading.Channels;
using Microsoft.Extensions.Options;
var s = new ServiceCollection();
var defaults = new Item(); s.Configure((Item o) => o.Id = 1);
var sp = s.BuildServiceProvider();
Read(sp, defaults);
static T Read<T>(IServiceProvider p, T fallback) where T : class => p.GetService<IOptions<T>>()?.Value ?? fallback;
class Item { public Item() => Audit.Hit(); public int Id { get; set; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
