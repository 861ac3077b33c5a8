using System.Threading.Channels;
Make(typeof(Root)); var own = new Cache();
static object Make(Type t) { var c = t.GetConstructors()[0]; return c.Invoke(c.GetParameters().Select(p => Make(p.ParameterType)).ToArray()); }
class Root(Cache cache);
interface ICache { }
class Cache : ICache { public Cache() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
