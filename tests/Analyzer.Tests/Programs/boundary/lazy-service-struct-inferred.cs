using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) { Need<Channel<int>> need = new(sp); _ = need.Get().Reader.ReadAsync(); }
class Need<T>(IServiceProvider p) where T : notnull { internal T Get() => p.GetRequiredService<T>(); }
