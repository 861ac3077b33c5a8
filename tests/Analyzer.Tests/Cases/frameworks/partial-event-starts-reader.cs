// needs: C# 14
using System.Threading.Channels;
var feed = new Feed();
feed.Item += Console.WriteLine; feed.Item += Console.WriteLine;
await Task.Delay(300);
partial class Feed
{
    readonly Channel<int> _ch = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public partial event Action<int> Item;
}
partial class Feed { public partial event Action<int> Item { add => Task.Run(async () => value(await _ch.Reader.ReadAsync())); remove { } } }
