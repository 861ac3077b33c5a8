using System.Threading.Channels;
var s = new ServiceCollection();
 s.AddSingleton(Channel.CreateUnbounded<int>()); var p = s.BuildServiceProvider(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
 Fill(p, out Channel<int> c); c.Writer.TryWrite(1); c.Writer.TryWrite(1); static void Fill<T>(IServiceProvider p, out T x) => x = (T)p.GetService(typeof(T))!;
