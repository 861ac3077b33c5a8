using System.Threading.Channels;
using System.Reflection;
var own = new Item();
foreach (var t in Assembly.GetExecutingAssembly().GetTypes().Where(t => t.IsSubclassOf(typeof(Table)) && !t.IsGenericType)) Activator.CreateInstance(t.GetProperty("Row")!.PropertyType);
class Table { } class Items : Table { public Item? Row { get; set; } }
class Item { public Item() => Audit.Hit(); public int Id { get; set; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
