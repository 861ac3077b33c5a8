// If one of two tasks did not win, the other did. That says nothing of the loser, or of a race of three.
using Topology;

var won = Chan.Create<int>(); // expect: senders=single receivers=none
var (send, tick) = (Task.Run(() => won.Send(1)), Task.Delay(1));
if (await Task.WhenAny(send, tick) != tick) won.Send(2);

var lost = Chan.Create<int>(); // expect: senders=many receivers=none
var slow = Task.Run(() => lost.Send(1));
if (await Task.WhenAny(slow, tick) != slow) lost.Send(2);

var crowded = Chan.Create<int>(); // expect: senders=many receivers=none
if (await Task.WhenAny(Task.Run(() => crowded.Send(1)), tick, slow) != tick) crowded.Send(2);

var stranger = Chan.Create<int>(); // expect: senders=many receivers=none
if (await Task.WhenAny(Task.Run(() => stranger.Send(1)), tick) != slow) stranger.Send(2);

var drained = Chan.Create<int>(); // expect: senders=single|unknown receivers=none
var tasks = new List<Task> { Task.Run(() => drained.Send(1)), tick };
while (tasks.Count > 0) tasks.Remove(await Task.WhenAny(tasks));
drained.Send(2);
