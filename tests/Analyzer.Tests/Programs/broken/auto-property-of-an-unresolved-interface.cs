// Any caller can reach the channel through IFeed.Items and send beside the constructor's send.
using System.Threading.Channels;
using Vendor;
public static class Feeds { public static IFeed Open() => new Feed(); }
internal sealed class Feed : IDisposable, IFeed
{
    public Channel<int> Items { get; } = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
    public Feed() => Items.Writer.TryWrite(1);
    public void Dispose() { }
}
