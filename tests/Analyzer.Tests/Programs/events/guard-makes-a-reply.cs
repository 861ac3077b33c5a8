using Topology;

var requests = Chan.Create<Chan<int>>(8); // expect: senders=many receivers=single
_ = Task.Run(async () => { await foreach (var r in requests.ReceiveAllAsync()) await r.SendAsync(1); });
var call = ChanEvent.Guard(() =>
{
    var reply = Chan.Create<int>(1); // expect: senders=once receivers=single
    requests.Send(reply);
    return reply.ReceiveEvent();
});
await Task.WhenAll(Task.Run(() => call.Sync()), Task.Run(() => call.Sync()));
