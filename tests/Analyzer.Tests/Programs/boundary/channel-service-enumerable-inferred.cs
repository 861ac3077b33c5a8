using System.Threading.Channels;
var s = new ServiceCollection();
 s.AddSingleton(Channel.CreateUnbounded<int>()); var p = s.BuildServiceProvider(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
 var all = new List<Channel<int>>(); Fill(all); foreach (var c in all) { c.Writer.TryWrite(1); c.Writer.TryWrite(1); } void Fill<T>(List<T> into) => into.AddRange(p.GetRequiredService<IEnumerable<T>>());
