using Topology.Core;
using Topology.Waiting;

namespace Topology.Kinds;

/// <summary>One sender at a time, any receivers, no buffer.</summary>
/// <remarks>
/// The slot is empty, holds the sender, holds a stack of receivers, or is frozen. A receiver swaps the sender out or
/// pushes itself, lock-free while the slot is not frozen. The sender, under the latch, takes the oldest receiver of its batch,
/// refills the batch from the stack, or swaps itself in when both are empty. A message passes when its waiter is taken.
/// </remarks>
internal sealed class FanOutRendezvous<T>(Promise promise) : StackRendezvous<T>(promise, stackedRole: Role.Receive)
{
    internal override Step SendFast(T value) => SendToMany(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromSingle(out value);
}
