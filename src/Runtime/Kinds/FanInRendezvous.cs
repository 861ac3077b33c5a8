using Topology.Core;
using Topology.Waiting;

namespace Topology.Kinds;

/// <summary>Any senders, one receiver at a time, no buffer.</summary>
/// <remarks>
/// The slot is empty, holds the receiver, holds a stack of senders, or is frozen. A sender swaps the receiver out or
/// pushes itself, lock-free while the slot is not frozen. The receiver, under the latch, takes the oldest sender of its batch,
/// refills the batch from the stack, or swaps itself in when both are empty. A message passes when its waiter is taken.
/// </remarks>
internal sealed class FanInRendezvous<T>(Promise promise) : StackRendezvous<T>(promise, stackedRole: Role.Send)
{
    internal override Step SendFast(T value) => SendToSingle(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromMany(out value);
}
