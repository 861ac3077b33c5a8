using System.Threading.Channels;
using System.Reflection;
var s = new ServiceCollection();
s.AddSingleton(Channel.CreateUnbounded<int>()); // expect: senders=none|once|single|many|unknown receivers=many|unknown
var sp = s.BuildServiceProvider();
for (var i = 0; i < 2; i++) { var page = new Page(); foreach (var f in page.GetType().GetFields(BindingFlags.NonPublic | BindingFlags.Instance)) f.SetValue(page, sp.GetService(f.FieldType)); page.Load(); }
class Page { Channel<int> _jobs = null!; internal void Load() => _ = _jobs.Reader.ReadAsync(); }
