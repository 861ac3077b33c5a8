// The collection of events is only given to Choose, which one thread synchronises.
using Topology;

var a = Chan.Create<int>(); // expect: senders=none receivers=single
ChanEvent<int>[] fixedOptions = [a.ReceiveEvent(), ChanEvent.Always(0)];
ChanEvent.Choose(fixedOptions).Sync();
var b = Chan.Create<int>(); // expect: senders=none receivers=single
var options = new List<ChanEvent<int>> { ChanEvent.Always(0) };
options.Add(b.ReceiveEvent());
ChanEvent.Choose(options.ToArray()).Sync();
