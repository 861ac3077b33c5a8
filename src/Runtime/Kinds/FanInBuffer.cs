using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, one receiver at a time, and a buffer.</summary>
/// <remarks>
/// The tail is open, busy or frozen: senders take turns at it for the length of one store, and a send takes effect when
/// its turn ends. The head is open or frozen, and the receiver alone advances it, by one compare-and-swap. Within a
/// segment, and while nobody waits, receiving a message is wait-free; sending is not lock-free.
/// </remarks>
internal sealed class FanInBuffer<T>(int capacity) : CursorBuffer<T>(capacity, Promise.SingleReceiver)
{
    internal override Step SendFast(T value) => SendAmongOthers(value);

    internal override Step ReceiveFast(out T value) => ReceiveAlone(out value);
}
