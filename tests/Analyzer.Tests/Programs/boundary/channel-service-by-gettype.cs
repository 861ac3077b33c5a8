using System.Threading.Channels;
var s = new ServiceCollection();
 var ch = Channel.CreateUnbounded<int>(); s.AddSingleton(ch); var p = s.BuildServiceProvider(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
 var c = Same(ch); c.Writer.TryWrite(1); c.Writer.TryWrite(1); T Same<T>(T like) => (T)p.GetService(typeof(T))!;
