// Definitions, loads and awaits that are stepped over, or that cannot throw, must hide no overlap.
using Topology;

var a = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var box = new Box();
Console.WriteLine();
var again = box;
if (args.Length > 0) Console.WriteLine();
box.Items = a;
var third = again;
Parallel.For(0, 2, _ => third.Put());

var b = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
Holder.Items = b;
var loaded = Holder.Items;
var pair = (loaded, 1);
var inner = pair.loaded;
Action go = () => inner.Send(1);
var go2 = go;
Task.Run(go2);
go();

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
for (var i = 0; i < 2; i++)
{
    var o = new Own();
    var p = o;
    var gate = new object();
    var g2 = gate;
    _ = Task.Run(() => { lock (g2) c.Send(1); });
}

var d = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var list = new List<Chan<int>>();
var view = list;
list.Add(d);
var first = view[0];
_ = first.SendAsync(1);
var second = view[0];
second.Send(2);

var e = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var t = Task.Run(() => e.Send(1));
try { var w = new Own(); await Throws(); await t; } catch (Exception) { e.Send(2); }
static async Task Throws() { await Task.Yield(); throw new Exception(); }

var f = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var u = Task.Run(() => f.Send(1));
try { Fire(); Own none = null!; _ = none.RunAsync(); await u; } catch (Exception) { f.Send(2); }
static async void Fire() => await Task.Yield();

var g = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
var tick = Task.Delay(1);
var won = Task.WhenAny(Task.Run(() => g.Send(1)), tick);
if (await won != Task.CompletedTask) g.Send(2);

sealed class Box { internal Chan<int> Items = null!; internal void Put() => Items.Send(1); }
sealed class Own { internal async Task RunAsync() => await Task.Yield(); }
static class Holder { internal static Chan<int> Items = null!; }
