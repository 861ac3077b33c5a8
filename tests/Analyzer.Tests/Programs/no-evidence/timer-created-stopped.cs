using System.Threading.Channels;
var ch = Channel.CreateUnbounded<int>(); using var timer = new Timer(_ => ch.Writer.TryWrite(1), null, Timeout.Infinite, 1000); timer.Change(0, Timeout.Infinite); await Task.Delay(200); // expect: senders=once|single|unknown receivers=none|single|unknown
