// A monitor lets its own thread in again, so it does not order an operation that can call back into the program.
using System.Threading.Channels;

var gate = new object();
Action? lost = null;
var full = BoundedChannelFullMode.DropOldest;

var dropping = Channel.CreateBounded<int>(new(1) { FullMode = full }, _ => lost?.Invoke()); // expect: senders=many|unknown receivers=single
lost = () => { lock (gate) dropping.Writer.TryWrite(0); };
Parallel.For(0, 4, i => { lock (gate) { dropping.Writer.TryWrite(i); dropping.Reader.TryRead(out _); } });

var drops = 0;
var counting = Channel.CreateBounded<int>(new(1) { FullMode = full }, _ => drops++); // expect: senders=single receivers=none
Parallel.For(0, 4, i => { lock (gate) counting.Writer.TryWrite(i); });

var inline = Channel.CreateUnbounded<int>(new() { AllowSynchronousContinuations = true }); // expect: senders=many|unknown receivers=single
_ = Task.Run(async () => { await inline.Reader.ReadAsync(); lock (gate) inline.Writer.TryWrite(2); });
lock (gate) inline.Writer.TryWrite(1);

var queued = Channel.CreateUnbounded<int>(new() { AllowSynchronousContinuations = false }); // expect: senders=single receivers=single
_ = Task.Run(async () => { await queued.Reader.ReadAsync(); lock (gate) queued.Writer.TryWrite(2); });
lock (gate) queued.Writer.TryWrite(1);

var permit = new SemaphoreSlim(1, 1);
var options = new UnboundedChannelOptions();
options.AllowSynchronousContinuations = true;
var permitted = Channel.CreateUnbounded<int>(options); // expect: senders=single receivers=none
Parallel.For(0, 4, i => { permit.Wait(); try { permitted.Writer.TryWrite(i); } finally { permit.Release(); } });
var setLater = Channel.CreateUnbounded<int>(options); // expect: senders=many|unknown receivers=single
_ = Task.Run(async () => { await setLater.Reader.ReadAsync(); lock (gate) setLater.Writer.TryWrite(2); });
lock (gate) setLater.Writer.TryWrite(1);

var picky = Topology.Chan.Create<int>(); // expect: senders=many|unknown receivers=single
_ = picky.ReceiveEvent(_ => { lock (gate) return picky.TrySend(2); }).SyncAsync();
lock (gate) picky.Send(1);
