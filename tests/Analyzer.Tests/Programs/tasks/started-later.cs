using Topology;

var cold = Chan.Create<int>(); // expect: senders=single receivers=none
var task = new Task(() => cold.Send(1));
cold.Send(2);
task.Start();
await task;
var tasks = new List<Task> { Task.Run(() => cold.Send(3)) };
Task.WaitAll(tasks.ToArray());
cold.Send(4);

var lazy = Chan.Create<int>(); // expect: senders=once receivers=none
var start = new Lazy<Task>(() => Task.Run(() => lazy.Send(1)));
await Task.WhenAll(start.Value, start.Value);

var listed = Chan.Create<int>(); // expect: senders=once|unknown receivers=single|unknown
Thread[] threads = [new(() => listed.Send(1)), new(() => listed.Receive())];
foreach (var thread in threads) thread.Start();

var strategy = Chan.Create<int>(); // expect: senders=many receivers=none
var runner = new Runner(output => Task.Run(() => output.Send(1)));
runner.Run(strategy);
runner.Run(strategy);

var scanned = Plugin.Items.Receive();

sealed class Runner(Action<Chan<int>> body) { public void Run(Chan<int> output) => body(output); }

// Nothing constructs it, so reflection may.
sealed class Plugin
{
    internal static readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=unknown receivers=single
    public Plugin() => Items.Send(1);
}
