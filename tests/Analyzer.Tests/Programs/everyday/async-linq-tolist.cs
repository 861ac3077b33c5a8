using Topology;

var c = Chan.Create<int>(1); // expect: senders=none receivers=single
var all = await c.ReceiveAllAsync().ToListAsync();
