using System.Threading.Channels;
using System.Reflection;
var own = new Cache();
foreach (var t in Assembly.GetExecutingAssembly().GetTypes().Where(t => t.IsClass && !t.IsAbstract && !t.IsNested && t.Name != "Program" && !t.IsSubclassOf(typeof(Attribute)))) Activator.CreateInstance(t);
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
