// A periodic timer does not wait for its callback. One that fires once is no evidence of an overlap.
using System.Threading.Channels;

var ticks = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=single
var alarm = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
using var periodic = new Timer(_ => ticks.Writer.TryWrite(1), null, 0, 5);
using var once = new Timer(_ => alarm.Writer.TryWrite(1), null, 0, Timeout.Infinite);
for (var i = 0; i < 3; i++) await ticks.Reader.ReadAsync();
await alarm.Reader.ReadAsync();
