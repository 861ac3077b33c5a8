using System.Threading.Channels;
_ = K.Next; typeof(Program).Assembly.GetType("K")!.GetMethod("get_Next")!.Invoke(null, null);
static class K { public static bool Next => G.C.Writer.TryWrite(1); }
static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=single|many|unknown receivers=none|single|many|unknown
