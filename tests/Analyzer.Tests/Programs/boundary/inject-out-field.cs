using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
new Page(sp).Load(); new Page(sp).Load();
class Page { Channel<int> _jobs; internal Page(IServiceProvider p) => Inject(p, out _jobs); internal void Load() => _ = _jobs.Reader.ReadAsync(); static void Inject<T>(IServiceProvider p, out T v) where T : notnull => v = p.GetRequiredService<T>(); }
