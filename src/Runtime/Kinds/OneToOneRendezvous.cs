using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender and one receiver at a time, no buffer.</summary>
/// <remarks>
/// The slot is empty, holds the sender, holds the receiver, or is frozen. Whoever comes first swaps its own reused waiter
/// in; whoever comes second swaps it out, and the message passes there. Only the holder of the lock freezes and thaws.
/// Plain sends and receives are lock-free while the slot is not frozen.
/// </remarks>
internal sealed class OneToOneRendezvous<T>(Promise promise) : SlotRendezvous<T>(promise, stackedRole: null)
{
    internal override Step SendFast(T value) => SendToSingle(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromSingle(out value);
}
