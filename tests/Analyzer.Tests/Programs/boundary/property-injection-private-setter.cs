using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) { var page = new Page(); foreach (var f in typeof(Page).GetProperties()) f.SetValue(page, sp.GetService(f.PropertyType)); page.Load(); }
class Page { public Channel<int> Jobs { get; private set; } = null!; internal void Load() => _ = Jobs.Reader.ReadAsync(); }
