using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender at a time, any receivers, no buffer.</summary>
/// <remarks>
/// The slot is empty, holds the sender, holds a stack of receivers, or is frozen. A receiver swaps the sender out or
/// pushes itself, lock-free while the slot is not frozen. The sender serves its batch of receivers, takes the lock once to
/// refill it from the stack, and swaps itself in when both are empty. A message passes when its waiter is swapped out.
/// </remarks>
internal sealed class FanOutRendezvous<T>() : StackRendezvous<T>(Promise.SingleSender)
{
    internal override Step SendFast(T value) => SendToMany(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromSingle(out value);
}
