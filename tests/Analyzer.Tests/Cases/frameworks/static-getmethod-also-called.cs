using System.Threading.Channels;
Sink.Post(0);
var method = Type.GetType(nameof(Sink))!.GetMethod(nameof(Sink.Post))!;
Parallel.For(0, 4, i => method.Invoke(null, [i]));
static class Sink
{
    static readonly Channel<int> Ch = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
    public static void Post(int i) => Ch.Writer.TryWrite(i);
}
