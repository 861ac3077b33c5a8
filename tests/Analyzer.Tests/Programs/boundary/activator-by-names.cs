using System.Threading.Channels;
using System.Reflection;
var own = new Cache(); using (System.Runtime.Loader.AssemblyLoadContext.EnterContextualReflection(typeof(Program).Assembly)) Activator.CreateInstance(typeof(Program).Assembly.FullName!, "Cache");
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
