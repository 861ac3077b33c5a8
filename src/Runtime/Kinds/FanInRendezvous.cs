using Topology.Core;
using Topology.Waiting;

namespace Topology.Kinds;

/// <summary>Any senders, one receiver at a time, no buffer.</summary>
/// <remarks>
/// The door is empty, holds the receiver, holds a stack of senders, or is frozen. A sender swaps the receiver out or
/// pushes itself, lock-free while the door is not frozen. The receiver serves its line of senders, takes the lock once to
/// refill it from the stack, and swaps itself in when both are empty. A message passes when its waiter is swapped out.
/// </remarks>
internal sealed class FanInRendezvous<T>() : CrowdRendezvous<T>(Promise.SingleReceiver)
{
    protected override Step Meet(Role role, out Offer<T>? partner) =>
        role == Role.Send ? MeetSingle(role, out partner) : MeetCrowd(role, out partner);

    protected override bool TryPark(Waiter<T> waiter) => waiter.Role == Role.Send ? TryJoinCrowd(waiter) : TryParkAlone(waiter);
}
