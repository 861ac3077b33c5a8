// Its only caller in sight is itself, so something out of sight calls it.
using System.Threading.Channels;

var handle = Delegate.CreateDelegate(typeof(Action<int>), Type.GetType("Retry" + "ing")!, "Han" + "dle");
Parallel.For(0, 3, _ => handle.DynamicInvoke(1));

static class Retrying
{
    private static readonly Channel<int> Seen = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
    internal static void Handle(int tries) { Seen.Writer.TryWrite(tries); Again(tries); }
    private static void Again(int tries) { if (tries > 0) Handle(tries - 1); }
}
