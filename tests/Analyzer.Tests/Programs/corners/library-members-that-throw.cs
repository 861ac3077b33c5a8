// Each try block throws before its await, so the handler's send overlaps the first.
using Topology;

var a = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
try { var first = Task.Run(() => a.Send(1)); var any = Task.WhenAny(new Task[] { }); await first; }
catch (ArgumentException) { a.Send(2); }

var b = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
object? gate = args.Length > 0 ? new object() : null;
try { var first = Task.Run(() => b.Send(1)); lock (gate!) { } await first; }
catch (ArgumentNullException) { b.Send(2); }

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
System.Threading.Channels.Channel<int>? other = null;
try { var first = Task.Run(() => c.Send(1)); var reader = other!.Reader; await first; }
catch (NullReferenceException) { c.Send(2); }

var d = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
string[]? names = null;
try { var first = Task.Run(() => d.Send(1)); var lengths = names!.Select(name => name.Length); await first; }
catch (ArgumentNullException) { d.Send(2); }

var e = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
Stream? stream = null;
try { var first = Task.Run(() => e.Send(1)); Action flush = stream!.Flush; await first; }
catch (Exception) { e.Send(2); }
