// Any caller can use both ends through IFeed.Items.
using System.Threading.Channels;
using Vendor;
public sealed class Feed : IDisposable, IFeed
{
    Channel<int> IFeed.Items { get; } = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
    public void Dispose() { }
}
