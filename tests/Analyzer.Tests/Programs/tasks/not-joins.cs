// Each of these only looks like a join.
using System.Diagnostics;
using Topology;

var timeout = Chan.Create<int>(); // expect: senders=many receivers=none
Start(timeout).Wait(10);
timeout.Send(2);

var impatient = Chan.Create<int>(); // expect: senders=many receivers=none
try { await Start(impatient).WaitAsync(TimeSpan.FromSeconds(1)); } catch (TimeoutException) { }
impatient.Send(2);

var cancelled = Chan.Create<int>(); // expect: senders=many receivers=none
try { Start(cancelled).Wait(new CancellationToken(true)); } catch (OperationCanceledException) { cancelled.Send(2); }

var quiet = Chan.Create<int>(); // expect: senders=many receivers=none
await Start(quiet).WaitAsync(TimeSpan.Zero).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
quiet.Send(2);

var reassigned = Chan.Create<int>(); // expect: senders=many receivers=none
var task = Start(reassigned);
task = Task.CompletedTask;
await task;
reassigned.Send(2);

var branch = Chan.Create<int>(); // expect: senders=many receivers=none
var sometimes = Start(branch);
if (args.Length > 0) await sometimes;
branch.Send(2);

var cleared = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var tasks = new List<Task>();
var alias = tasks;
tasks.Add(Start(cleared));
alias.Clear();
await Task.WhenAll(tasks);
cleared.Send(2);

var grandchild = Chan.Create<int>(); // expect: senders=many receivers=none
await Task.Run(() => { _ = Start(grandchild); });
grandchild.Send(2);

var failed = Chan.Create<int>(); // expect: senders=many receivers=none
try { await JoinsUnlessItThrows(failed); } catch (IOException) { failed.Send(2); }

var asyncVoid = Chan.Create<int>(); // expect: senders=many receivers=none
await Task.Run((Action)(async () => await asyncVoid.SendAsync(1)));
asyncVoid.Send(2);

var onThread = Chan.Create<int>(); // expect: senders=many receivers=none
var thread = new Thread(async () => await onThread.SendAsync(1));
thread.Start();
thread.Join();
onThread.Send(2);

var debugOnly = Chan.Create<int>(); // expect: senders=many receivers=none
var checkedTask = Task.Run(() => debugOnly.TrySend(1));
Debug.Assert(checkedTask.Result);
debugOnly.Send(2);

var earlier = Chan.Create<int>(); // expect: senders=many receivers=none
Task last = Task.CompletedTask;
for (var i = 0; i < 2; i++) last = Start(earlier);
await last;

var loser = Chan.Create<int>(); // expect: senders=many receivers=none
var racer = Start(loser);
if (await Task.WhenAny(racer, Task.Delay(1)) != racer) loser.Send(2);

var filtered = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
try
{
    var inner = Start(filtered);
    try { Console.WriteLine(); } finally { inner.Wait(); }
}
catch (IOException) when (filtered.TrySend(2)) { }

var parallel = Chan.Create<int>(); // expect: senders=many receivers=none
await Parallel.ForEachAsync(new[] { 1, 2 }, async (n, token) => await parallel.SendAsync(n, token));

var streamed = Chan.Create<int>(); // expect: senders=none receivers=many
_ = Drain(streamed);
streamed.Receive();

var continued = Chan.Create<int>(); // expect: senders=many receivers=none
try { await Start(continued).ContinueWith(_ => { }, new CancellationToken(true)); } catch (OperationCanceledException) { continued.Send(2); }

static Task Start(Chan<int> c) => Task.Run(() => c.Send(1));
static async Task JoinsUnlessItThrows(Chan<int> c) { var task = Start(c); Console.WriteLine(); await task; }
static async Task Drain(Chan<int> c) { await foreach (var _ in c.ReceiveAllAsync()) { } }
