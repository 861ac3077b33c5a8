using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender and one receiver at a time, and a buffer.</summary>
/// <remarks>
/// Each cursor is open or frozen. The sender alone advances an open tail and the receiver alone an open head, each by one
/// compare-and-swap, at which the operation takes effect. Within a segment, and while nobody waits, both are wait-free.
/// </remarks>
internal sealed class OneToOneBuffer<T>(int capacity) : CursorBuffer<T>(capacity, Promise.SingleSender | Promise.SingleReceiver)
{
    internal override Step SendFast(T value) => SendAlone(value);

    internal override Step ReceiveFast(out T value) => ReceiveAlone(out value);
}
