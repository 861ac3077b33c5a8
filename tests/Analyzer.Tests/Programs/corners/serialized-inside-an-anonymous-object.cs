// The serializer calls Next on two threads.
using System.Text.Json;
using Topology;

var inbox = new Inbox();
Parallel.For(0, 2, _ => JsonSerializer.Serialize(new { inbox }));
sealed class Inbox { readonly Chan<int> _c = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
 public int Next => _c.Receive(); }
