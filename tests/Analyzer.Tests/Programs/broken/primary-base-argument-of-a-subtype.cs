// Two posts overlap; the base call fails only because one unresolved type is passed for another.
using System.Threading.Channels;
using Vendor;
var d = new Derived(null);
_ = Task.Run(d.Post);
d.Post();
abstract class Base(IClient client)
{
    readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
    internal void Post() => _c.Writer.TryWrite(1);
}
sealed class Derived(IRichClient client) : Base(client);
