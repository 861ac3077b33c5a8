using System.Threading.Channels;
using System.Reflection;
K.Put(); Cmd.Run("Put");
static class Cmd { internal static void Run(string n) { foreach (var m in typeof(K).Assembly.GetTypes().SelectMany(t => t.GetMethods())) if ((m.GetCustomAttribute<System.ComponentModel.DisplayNameAttribute>()?.DisplayName ?? m.Name) == n) m.Invoke(null, null); } }
static class K { public static void Put() => G.C.Writer.TryWrite(1); }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
