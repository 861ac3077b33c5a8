using System.Threading.Channels;
using System.Reflection;
const BindingFlags F = BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase; K.Put(); typeof(G).Assembly.GetType("K")!.GetMethod("put", F)!.Invoke(null, null);
static class K { public static void Put() => G.C.Writer.TryWrite(1); }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
