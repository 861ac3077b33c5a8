using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
Action<Channel<int>> step = Take; With(sp, step); With(sp, step);
static void Take(Channel<int> c) => _ = c.Reader.ReadAsync();
static void With<T>(IServiceProvider p, Action<T> use) where T : notnull => use(p.GetRequiredService<T>());
