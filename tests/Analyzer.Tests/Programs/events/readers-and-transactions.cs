// The operations of Then count where it is synchronised. Code inside it may run many times, on any thread.
using System.Threading.Channels;
using Topology;

var left = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
var right = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many
var either = ChanEvent.Choose(ChanEvent.Receive(left.Reader), ChanEvent.Receive(right.Reader));
_ = Task.Run(() => right.Reader.TryRead(out _));
await either.SyncAsync();
await either.SyncAsync();

var requests = Channel.CreateUnbounded<Chan<int>>(); // expect: senders=once receivers=single
var reply = Chan.Create<int>(); // expect: senders=once receivers=single
requests.Writer.TryWrite(reply);
_ = Task.Run(() => ChanEvent.Receive(requests.Reader).Sync().Send(1));
reply.Receive();

var hidden = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
var wrapped = ChanEvent.Receive(new Wrapper(hidden.Reader));
Parallel.For(0, 2, _ => wrapped.Sync());

var ask = Chan.Create<int>(); // expect: senders=once receivers=single
var answer = Chan.Create<int>(); // expect: senders=single receivers=single
_ = Task.Run(() => ask.SendEvent(1).Then(_ => answer.ReceiveEvent()).Sync());
var serve = ask.ReceiveEvent().Then(question => answer.SendEvent(question + 1));
serve.Sync();
serve.Sync();

var shared = Chan.Create<int>(); // expect: senders=many receivers=none
var later = ChanEvent.Always(0).Then(n => shared.SendEvent(n));
Parallel.For(0, 2, _ => later.Sync());

var effect = Chan.Create<int>(8); // expect: senders=unknown receivers=none
ChanEvent.Always(0).Then(n => { effect.TrySend(n); return ChanEvent.Always(n); }).Sync();

var wrapperEffect = Chan.Create<int>(8); // expect: senders=unknown receivers=none
ChanEvent.Always(0).Wrap(n => wrapperEffect.TrySend(n)).Then(ChanEvent.Always).Sync();

var afterwards = Chan.Create<int>(8); // expect: senders=once receivers=none
ChanEvent.Always(0).Then(n => ChanEvent.Always(n)).Wrap(n => afterwards.TrySend(n)).Sync();

var carrier = Chan.Create<Chan<int>>(); // expect: senders=once receivers=single
var carried = Chan.Create<int>(8); // expect: senders=unknown receivers=unknown
_ = carrier.SendAsync(carried);
carrier.ReceiveEvent().Then(inner => ChanEvent.Always(inner.TrySend(1))).Sync();

ChanEvent.Guard(() =>
{
    var made = Chan.Create<int>(8); // expect: senders=unknown receivers=none
    return ChanEvent.Always(0).Wrap(n => made.TrySend(n));
}).Then(sent => ChanEvent.Always(sent)).Sync();

var endless = Chan.Create<int>(); // expect: senders=single|unknown receivers=none|unknown
ChanEvent<int> Repeat(int n) => endless.SendEvent(n).Then(_ => n > 0 ? Repeat(n - 1) : ChanEvent.Always(0));
Repeat(3).Sync();

sealed class Wrapper(ChannelReader<int> inner) : ChannelReader<int>
{
    public override bool TryRead(out int item) => inner.TryRead(out item);

    public override ValueTask<bool> WaitToReadAsync(CancellationToken token = default) => inner.WaitToReadAsync(token);
}
