// needs: C# 14
// The getter receives, from many threads.
using Topology;

Parallel.For(0, 4, _ => Console.WriteLine(Inbox.Next));

static partial class Inbox
{
    private static readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
    public static partial int Next { get; }
    public static partial int Next => Items.Receive();
}
