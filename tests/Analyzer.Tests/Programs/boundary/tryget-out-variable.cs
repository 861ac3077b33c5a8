using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) if (TryGet(sp, out Channel<int> c)) _ = c.Reader.ReadAsync();
static bool TryGet<T>(IServiceProvider p, out T value) { value = p.GetService<T>()!; return value is not null; }
