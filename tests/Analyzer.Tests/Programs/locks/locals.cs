using Topology;

var (one, other) = (new object(), new object());
var apart = Chan.Create<int>(); // expect: senders=many receivers=none
_ = Task.Run(() => { lock (one) apart.Send(1); });
lock (other) apart.Send(2);

var gate = new object();
var helped = Chan.Create<int>(); // expect: senders=single receivers=none
Parallel.For(0, 4, i => Locked(gate, () => helped.Send(i)));

var selected = Chan.Create<int>(); // expect: senders=single receivers=none
await Task.WhenAll(Enumerable.Range(0, 4).Select(i => Task.Run(() => { lock (gate) selected.Send(i); })));

var ticked = Chan.Create<int>(); // expect: senders=single receivers=none
using var timer = new Timer(_ => { lock (gate) ticked.TrySend(1); }, null, 0, 1);

var spawned = Chan.Create<int>(); // expect: senders=many receivers=none
Parallel.For(0, 4, i => { lock (gate) Task.Run(() => spawned.Send(i)); });

var perRound = Chan.Create<int>(); // expect: senders=many receivers=none
for (var i = 0; i < 2; i++)
{
    var own = new object();
    _ = Task.Run(() => { lock (own) perRound.Send(1); });
}

var changing = new object();
var swapped = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = Task.Run(() => { lock (changing) swapped.Send(1); });
changing = new object();
lock (changing) swapped.Send(2);

using var mutex = new SemaphoreSlim(1, 1);
var permitted = Chan.Create<int>(); // expect: senders=single receivers=none
await Task.WhenAll(Permitted(mutex, permitted), Permitted(mutex, permitted));

var pair = new SemaphoreSlim(2);
var counted = Chan.Create<int>(); // expect: senders=many receivers=none
async Task Counted() { await pair.WaitAsync(); try { await counted.SendAsync(1); } finally { pair.Release(); } }
await Task.WhenAll(Counted(), Counted());

var generous = new SemaphoreSlim(1);
var extra = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
async Task Extra() { await generous.WaitAsync(); try { await extra.SendAsync(1); } finally { generous.Release(); } }
generous.Release();
await Task.WhenAll(Extra(), Extra());

var hasty = new SemaphoreSlim(1);
var early = Chan.Create<int>(); // expect: senders=many receivers=none
async Task Early() { await hasty.WaitAsync(); var send = early.SendAsync(1); hasty.Release(); await send; }
await Task.WhenAll(Early(), Early());

var unawaited = new SemaphoreSlim(1);
var unheld = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
async Task Unheld() { _ = unawaited.WaitAsync(); await unheld.SendAsync(1); unawaited.Release(); }
await Task.WhenAll(Unheld(), Unheld());

static void Locked(object gate, Action action) { lock (gate) action(); }
static async Task Permitted(SemaphoreSlim mutex, Chan<int> c)
{
    await mutex.WaitAsync().ConfigureAwait(false);
    try { await c.SendAsync(1); } finally { mutex.Release(); }
}
