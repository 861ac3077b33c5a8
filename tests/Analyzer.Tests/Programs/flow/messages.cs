using System.Threading.Channels;
using Topology;

var requests = Channel.CreateUnbounded<Request>(); // expect: senders=single receivers=single
_ = Task.Run(async () =>
{
    while (await requests.Reader.WaitToReadAsync())
        while (requests.Reader.TryRead(out var request)) await request.Reply.SendAsync(1);
});
for (var i = 0; i < 3; i++)
{
    var reply = Chan.Create<int>(); // expect: senders=once receivers=single
    await requests.Writer.WriteAsync(new Request { Reply = reply });
    await reply.ReceiveAsync();
}

var reused = Chan.Create<int>(); // expect: senders=single receivers=single
for (var i = 0; i < 3; i++)
{
    await requests.Writer.WriteAsync(new Request { Reply = reused });
    await reused.ReceiveAsync();
}

var peeked = Channel.CreateUnbounded<Chan<int>>(); // expect: senders=once receivers=single
var twice = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
peeked.Writer.TryWrite(twice);
if (peeked.Reader.TryPeek(out var seen)) _ = Task.Run(() => seen.Send(1));
if (peeked.Reader.TryRead(out var taken)) taken.Send(2);

var stage = Chan.Create<Chan<int>>(); // expect: senders=once receivers=single
var last = Chan.Create<Chan<int>>(); // expect: senders=single receivers=single
_ = Task.Run(() => { while (true) last.Send(stage.Receive()); });
_ = Task.Run(() => { while (true) last.Receive().Send(1); });
var forwarded = Chan.Create<int>(); // expect: senders=once receivers=single
stage.Send(forwarded);
forwarded.Receive();

var jobs = Chan.Create<Action>(); // expect: senders=once receivers=single
var done = Chan.Create<int>(); // expect: senders=many receivers=none
_ = Task.Run(() => jobs.Receive()());
jobs.Send(() => done.Send(1));
done.Send(2);

sealed class Request { public required Chan<int> Reply { get; init; } }
