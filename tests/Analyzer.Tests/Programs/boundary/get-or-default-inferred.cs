using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
Channel<int>? fallback = null;
for (var i = 0; i < 2; i++) _ = Or(sp, fallback)!.Reader.ReadAsync();
static T? Or<T>(IServiceProvider p, T? other) => p.GetService<T>() ?? other;
