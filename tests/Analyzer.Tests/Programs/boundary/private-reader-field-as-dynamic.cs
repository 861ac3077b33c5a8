using System.Threading.Channels;
using System.Reflection;
var inbox = new Inbox(); inbox.Listen();
foreach (var f in inbox.GetType().GetFields(BindingFlags.NonPublic | BindingFlags.Instance)) { dynamic c = f.GetValue(inbox)!; c.Reader.ReadAsync(); }
class Inbox { readonly Channel<int> _c = Channel.CreateUnbounded<int>(); internal void Listen() => _ = _c.Reader.ReadAsync(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
