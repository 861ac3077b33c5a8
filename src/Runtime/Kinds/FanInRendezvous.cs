using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, one receiver at a time, no buffer.</summary>
/// <remarks>
/// The slot is empty, holds the receiver, holds a stack of senders, or is frozen. A sender swaps the receiver out or
/// pushes itself, lock-free while the slot is not frozen. The receiver serves its batch of senders, takes the lock once to
/// refill it from the stack, and swaps itself in when both are empty. A message passes when its waiter is swapped out.
/// </remarks>
internal sealed class FanInRendezvous<T>() : StackRendezvous<T>(Promise.SingleReceiver)
{
    internal override Step SendFast(T value) => SendToSingle(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromMany(out value);
}
