// The override that really runs sends from two tasks; `Context?` does not match `Context` while the type is unresolved.
using System.Threading.Channels;

#nullable enable
using Vendor;
var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
Stage s = new Forking();
s.Run(null!, c.Writer);
class Stage { internal virtual void Run(Context x, ChannelWriter<int> w) => w.TryWrite(1); }
sealed class Forking : Stage { internal override void Run(Context? x, ChannelWriter<int> w) { Task.Run(() => w.TryWrite(1)); w.TryWrite(2); } }
