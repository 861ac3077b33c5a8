using System.Threading.Channels;
var s = new ServiceCollection();
var ch = Channel.CreateUnbounded<int>(); s.AddSingleton(ch); // expect: senders=single|many|unknown receivers=none|single|many|unknown
var sp = s.BuildServiceProvider();
foreach (var d in s) { dynamic c = sp.GetRequiredService(d.ServiceType); c.Writer.TryWrite(1); c.Writer.TryWrite(2); }
