// needs: C# 14
using Topology;

var locked = Chan.Create<int>(); // expect: senders=single receivers=single
var gate = new Lock();
Parallel.For(0, 4, i => { lock (gate) locked.Send(i); });
Parallel.For(0, 4, i => { using (gate.EnterScope()) locked.Receive(); });

var extended = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
extended.Post();
extended.Post();

var backed = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
var box = new Box();
box?.Value = backed;
_ = Task.Run(() => box!.Value.Send(1));
backed.Send(2);

static class Extensions
{
    extension(Chan<int> channel)
    {
        public void Post() => Task.Run(() => channel.Send(1));
    }
}

sealed class Box { public Chan<int> Value { get; set => field = value; } = null!; }
