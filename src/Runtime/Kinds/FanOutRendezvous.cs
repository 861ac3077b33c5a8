using Topology.Core;
using Topology.Waiting;

namespace Topology.Kinds;

/// <summary>One sender at a time, any receivers, no buffer.</summary>
/// <remarks>
/// The door is empty, holds the sender, holds a stack of receivers, or is frozen. A receiver swaps the sender out or
/// pushes itself, lock-free while the door is not frozen. The sender serves its line of receivers, takes the lock once to
/// refill it from the stack, and swaps itself in when both are empty. A message passes when its waiter is swapped out.
/// </remarks>
internal sealed class FanOutRendezvous<T>() : CrowdRendezvous<T>(Promise.SingleSender)
{
    protected override Step Meet(Role role, out Offer<T>? partner) =>
        role == Role.Send ? MeetCrowd(role, out partner) : MeetSingle(role, out partner);

    protected override bool TryPark(Waiter<T> waiter) => waiter.Role == Role.Send ? TryParkAlone(waiter) : TryJoinCrowd(waiter);
}
