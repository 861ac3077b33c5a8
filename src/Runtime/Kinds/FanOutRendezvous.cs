using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender at a time, any receivers, no buffer.</summary>
/// <remarks>
/// The door is empty, holds the sender, holds a stack of receivers, or is frozen. A receiver swaps the sender out or
/// pushes itself, lock-free while the door is not frozen. The sender serves its line of receivers, takes the lock once to
/// refill it from the stack, and swaps itself in when both are empty. A message passes when its waiter is swapped out.
/// </remarks>
internal sealed class FanOutRendezvous<T>() : CrowdRendezvous<T>(Promise.SingleSender)
{
    internal override Step SendFast(T value) => SendToCrowd(value);

    internal override Step ReceiveFast(out T value) => ReceiveFromSingle(out value);
}
