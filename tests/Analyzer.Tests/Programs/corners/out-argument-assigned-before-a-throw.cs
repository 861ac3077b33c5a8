// Restart replaces the task and throws, so the handler awaits another task.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
var task = Task.Run(() => c.Send(1));
try { Restart(out task); }
catch (IOException) { await task; c.Send(2); }

static void Restart(out Task task) { task = Task.CompletedTask; throw new IOException(); }
