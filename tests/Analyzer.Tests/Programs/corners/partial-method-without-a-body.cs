// The compiler drops a call of an unimplemented partial method with its arguments, so nothing waits.
using Topology;

static partial class Program
{
    static void Main()
    {
        var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
        var first = Task.Run(() => c.TrySend(1));
        OnSent(first.Result);
        c.Send(2);
    }

    static partial void OnSent(bool sent);
}
