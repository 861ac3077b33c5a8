using System.Threading.Channels;
using System.Text.Json;
new K(new Uri("urn:b")); JsonSerializer.Deserialize<Root>("{\"Item\":{}}");
class Root(K item) { public K Item { get; } = item; }
class K { public Uri U { get; } public K(Uri u) { U = u; G.C.Writer.TryWrite(1); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
