using System.Threading.Channels;
var s = new ServiceCollection();
 var c = Channel.CreateUnbounded<int>(); s.AddSingleton(c); Add(s, c); var p = s.BuildServiceProvider(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
 foreach (var u in p.GetServices<IUse>()) { u.Use(); u.Use(); } static void Add<T>(IServiceCollection s, T like) where T : Channel<int> => s.AddSingleton<IUse, K<T>>();
interface IUse { void Use(); }
class K<T>(T c) : IUse where T : Channel<int> { public void Use() => c.Writer.TryWrite(1); }
