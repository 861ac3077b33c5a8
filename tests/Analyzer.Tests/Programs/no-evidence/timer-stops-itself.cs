using System.Threading.Channels;
var ch = Channel.CreateUnbounded<int>(); Timer? timer = null; timer = new Timer(_ => { timer!.Change(-1, -1); ch.Writer.TryWrite(1); timer.Change(50, 1000); }, null, 50, 1000); await Task.Delay(300); timer.Dispose(); // expect: senders=single|unknown receivers=none|single|unknown
