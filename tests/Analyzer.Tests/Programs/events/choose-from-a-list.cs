using Topology;

var input = Chan.Create<int>(); // expect: senders=single receivers=single
var output = Chan.Create<int>(); // expect: senders=single receivers=single
_ = Task.Run(async () =>
{
    var buffer = new Queue<int>();
    while (true)
    {
        var options = new List<ChanEvent<int>>();
        if (buffer.Count < 4) options.Add(input.ReceiveEvent().Wrap(x => { buffer.Enqueue(x); return x; }));
        if (buffer.Count > 0) options.Add(output.SendEvent(buffer.Peek()).Wrap(_ => buffer.Dequeue()));
        await ChanEvent.Choose(options.ToArray()).SyncAsync();
    }
});
input.Send(1);
input.Send(2);
output.Receive();
