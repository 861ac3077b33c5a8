// The helper awaits its parameter, so the first send is over when the helper is.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=single receivers=none
await Finish(Task.Run(() => c.Send(1)));
c.Send(2);

static async Task Finish(Task task) => await task;
