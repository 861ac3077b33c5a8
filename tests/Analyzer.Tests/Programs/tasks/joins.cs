using Topology;

var waited = Chan.Create<int>(); // expect: senders=single receivers=none
Task.Run(() => waited.Send(1)).Wait();
Task.Run(() => waited.Send(1)).GetAwaiter().GetResult();
_ = Task.Run(() => waited.TrySend(1)).Result;
Task.WaitAll(Task.Run(() => waited.Send(1)), Task.Delay(1));
await Task.Run(() => waited.Send(1)).WaitAsync(TimeSpan.FromSeconds(1));
await Task.Factory.StartNew(async () => await waited.SendAsync(1)).Unwrap();
await await Task.Factory.StartNew(async () => await waited.SendAsync(1));
await Task.Run(() => waited.Send(1)).ContinueWith(_ => waited.Send(2));
Parallel.Invoke(() => waited.Send(1), () => { });
new List<int> { 1, 2 }.ForEach(n => waited.Send(n));
waited.Send(3);

var listed = Chan.Create<int>(); // expect: senders=single receivers=none
var tasks = new List<Task> { Task.Delay(1) };
tasks.Add(Task.Run(() => listed.Send(1)));
await Task.WhenAll(tasks);
Task[] array = [Task.Run(() => listed.Send(1))];
await Task.WhenAll(array);
listed.Send(2);

var passed = Chan.Create<int>(); // expect: senders=single receivers=none
var first = Task.Run(() => passed.Send(1));
var second = After(first, passed);
await Task.Run(async () => { await second; passed.Send(3); });
await Start(passed);
passed.Send(4);

var optional = Chan.Create<int>(); // expect: senders=single receivers=none
Task? pending = null;
for (var i = 0; i < 3; i++)
{
    if (pending is not null) await pending;
    pending = optional.SendAsync(i).AsTask();
}

var fast = Chan.Create<int>(); // expect: senders=single receivers=none
var write = fast.SendAsync(1);
if (!write.IsCompletedSuccessfully) await write;
fast.Send(2);

var raced = Chan.Create<int>(); // expect: senders=single receivers=none
var racer = Task.Run(() => raced.Send(1));
if (await Task.WhenAny(racer, Task.Delay(1)) == racer) raced.Send(2);

var caught = Chan.Create<int>(); // expect: senders=single receivers=none
try { await Task.Run(() => caught.Send(1)); } catch (IOException) { caught.Send(2); } finally { caught.Send(3); }

var guarded = Chan.Create<int>(); // expect: senders=single receivers=none
var worker = Task.Run(() => guarded.Send(1));
try { Console.WriteLine(); } finally { await worker; }
guarded.Send(2);

var prefix = Chan.Create<int>(); // expect: senders=single receivers=none
_ = SendThenYield(prefix);
_ = SendThenYield(prefix);

var leaky = Chan.Create<int>(); // expect: senders=single receivers=none
await JoinsUnlessItThrows(leaky);
leaky.Send(2);

static async Task After(Task earlier, Chan<int> c) { await earlier; c.Send(2); }
static Task Start(Chan<int> c) => Task.Run(() => c.Send(1));
static async Task SendThenYield(Chan<int> c) { c.TrySend(1); await Task.Yield(); }
static async Task JoinsUnlessItThrows(Chan<int> c) { var task = Start(c); Console.WriteLine(); await task; }
