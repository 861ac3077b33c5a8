using Topology;

var guarded = Chan.Create<int>(); // expect: senders=single receivers=none
await ChanEvent.Guard(() => { guarded.Send(1); return guarded.SendEvent(2); }).Wrap(_ => guarded.TrySend(3)).SyncAsync();

var pending = Chan.Create<int>(); // expect: senders=many receivers=none
_ = ChanEvent.Always(1).WrapAsync(async n => { await pending.SendAsync(n); return n; }).SyncAsync();
pending.Send(2);

var both = Chan.Create<int>(); // expect: senders=none receivers=single
ChanEvent.Choose(both.ReceiveEvent(n => n > 0), both.ReceiveEvent()).Sync();

var listed = Chan.Create<int>(); // expect: senders=none receivers=single|unknown
var events = new List<ChanEvent<int>> { listed.ReceiveEvent() };
ChanEvent.Choose([.. events]).Sync();

var requests = Chan.Create<Chan<int>>(); // expect: senders=single receivers=single
var stop = Chan.Create<int>(); // expect: senders=none receivers=single
_ = Task.Run(() => { while (true) ChanEvent.Choose(requests.ReceiveEvent().Wrap(reply => reply.TrySend(1)), stop.ReceiveEvent().Wrap(_ => false)).Sync(); });
for (var i = 0; i < 2; i++) await Call().SyncAsync();

ChanEvent<int> Call() => ChanEvent.Guard(() =>
{
    var reply = Chan.Create<int>(); // expect: senders=once receivers=single|unknown
    requests.Send(reply);
    return reply.ReceiveEvent();
});

var echoed = Chan.Create<int>(); // expect: senders=many receivers=none
var carrier = Chan.Create<Chan<int>>(); // expect: senders=once receivers=single
_ = Task.Run(() => carrier.ReceiveEvent().Sync().Send(1));
carrier.SendEvent(echoed).Sync().Send(2);
