using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); Need.Root = s.BuildServiceProvider(); new Page().Load(); new Page().Load(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
class Page { readonly Need<Channel<int>> _jobs = new(); internal void Load() => _ = _jobs.Get().Reader.ReadAsync(); }
static class Need { internal static IServiceProvider Root = null!; }
class Need<T> where T : notnull { internal T Get() => Need.Root.GetRequiredService<T>(); }
