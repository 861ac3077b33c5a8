using System.Threading.Channels;
using System.Text.Json;
new K(new A()); JsonSerializer.Deserialize<Root>("{\"Items\":[{}]}", new JsonSerializerOptions { PreferredObjectCreationHandling = System.Text.Json.Serialization.JsonObjectCreationHandling.Populate });
class Root { public List<K> Items { get; } = []; }
class A;
class K { public A A { get; } public K(A a) { A = a; G.C.Writer.TryWrite(1); } }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
