// A reference that is lost from sight is never proved.
using System.Threading.Channels;
using Topology;

var array = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
var all = new[] { array };
Race(all[0], array);

var byRef = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
Chan<int>? slot = null;
ref var alias = ref slot;
slot = byRef;
Race(alias!, byRef);

var byOut = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
Give(byOut, out var given);
Race(given, byOut);

var late = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
dynamic loose = late;
_ = Task.Run(() => loose.Send(1));
late.Send(2);

var thrown = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
try { throw new Carrier(thrown); } catch (Carrier carrier) { Race(carrier.Value, thrown); }

var multicast = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
Action both = () => Task.Run(() => multicast.Send(1));
both += both;
both();

var state = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
Race((Chan<int>)Task.Factory.StartNew(_ => { }, state).AsyncState!, state);

var query = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = (from n in Enumerable.Range(0, 4).AsParallel() where query.TrySend(n) select n).ToList();

var writer = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
AppDomain.CurrentDomain.SetData("writer", writer.Writer);
writer.Reader.TryRead(out _);

Func<int, Chan<int>> factory = Chan.Create<int>; // expect: senders=unknown receivers=unknown

static void Race(Chan<int> a, Chan<int> b) { _ = Task.Run(() => a.Send(1)); b.Send(2); }
static void Give(Chan<int> value, out Chan<int> result) => result = value;

sealed class Carrier(Chan<int> value) : Exception { public Chan<int> Value => value; }
