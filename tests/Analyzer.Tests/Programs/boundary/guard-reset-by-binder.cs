using System.Threading.Channels;
var k = new K(); k.Go(); new ConfigurationBuilder().AddInMemoryCollection([new("Started", "false")]).Build().Bind(k); k.Go();
class K { public bool Started { get; set; } readonly object g = new(); internal void Go() { lock (g) { if (Started) return; Started = true; } _ = G.C.Reader.ReadAsync(); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
