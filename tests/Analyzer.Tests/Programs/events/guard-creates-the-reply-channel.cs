// The classic CML call: each sync runs the guard once and receives once on the channel that it made.
using Topology;

ChanEvent.Guard(() =>
{
    var reply = Chan.Create<int>(1); // expect: senders=once receivers=single
    reply.Send(1);
    return reply.ReceiveEvent();
}).Sync();
