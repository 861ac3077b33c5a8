// A local that is exchanged atomically is a guard for as long as it lives, and only if nothing clears it.
using Topology;

var won = Chan.Create<int>(1); // expect: senders=single receivers=none
var claimed = 0;
Parallel.For(0, 4, i => { if (Interlocked.CompareExchange(ref claimed, 1, 0) == 0) won.Send(i); });

var renewed = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none
for (var round = 0; round < 2; round++)
{
    var fresh = 0;
    _ = Task.Run(() => { if (Interlocked.Exchange(ref fresh, 1) == 0) renewed.Send(1); });
}

var own = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none
Parallel.For(0, 4, i => { var mine = 0; if (Interlocked.Exchange(ref mine, 1) == 0) own.Send(i); });

var cleared = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none
var busy = 0;
Parallel.For(0, 4, i => { if (Interlocked.Exchange(ref busy, 1) == 0) { busy = 0; cleared.Send(i); } });

var aliased = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none
var held = 0;
Parallel.For(0, 4, i => { if (Interlocked.Exchange(ref held, 1) == 0) { Clear(ref held); aliased.Send(i); } });

var testedTwice = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none
var started = 0;
var was = Interlocked.Exchange(ref started, 1);
if (was == 0) _ = testedTwice.SendAsync(1);
if (was == 0) _ = testedTwice.SendAsync(2);

var counted = Chan.Create<int>(1); // expect: senders=unknown receivers=none
var count = 0;
Parallel.For(0, 4, i => { if (Interlocked.Increment(ref count) == 1) counted.Send(i); });

static void Clear(ref int flag) => flag = 0;
