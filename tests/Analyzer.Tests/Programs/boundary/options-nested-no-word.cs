using System.Threading.Channels;
using Microsoft.Extensions.Options;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
b.Configuration["Main:Id"] = "1"; var seed = new Item(); s.Configure<Opts>(b.Configuration);
_ = b.Build().Services.GetRequiredService<IOptions<Opts>>().Value;
class Opts { public Item? Main { get; set; } }
class Item { public Item() => Audit.Hit(); public int Id { get; set; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
