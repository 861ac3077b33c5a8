// Two tasks call Post at once on an object whose constructor chains with an unresolved argument.
using System.Threading.Channels;
using Vendor;
var sink = new Sink();
await Task.WhenAll(Task.Run(() => sink.Post()), Task.Run(() => sink.Post()));
sealed class Sink
{
    readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
    public Sink() : this(NullLog.Instance) { }
    Sink(ILog log) { }
    internal void Post() => _c.Writer.TryWrite(1);
}
