using System.Threading.Channels;
using System.Text.Json;
var seed = new Item(); JsonSerializer.Deserialize("{}", seed.GetType());
class Item { public Item() => Audit.Hit(); public int Id { get; set; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
