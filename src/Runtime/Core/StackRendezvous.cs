using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>A rendezvous between a single side and a crowd.</summary>
/// <remarks>
/// The crowd stacks up in the slot, newest on top. The single side takes the whole stack at once, turns it into a batch,
/// oldest first, and serves the batch with one uncontended compare-and-swap each. Only the single side ever fills the
/// batch, so it cannot be fooled by a waiter that left and came back, and it parks only when the batch is empty.
/// </remarks>
internal abstract class StackRendezvous<T>(Promise promise) : SlotRendezvous<T>(promise)
{
    // Null, frozen, or members of the crowd who came before all those in the slot.
    private Offer<T>? _batch;

    protected sealed override void Freeze()
    {
        // The slot first: a single side that is turned away from a frozen batch must not find room to park.
        var stacked = Offer<T>.Reverse(FreezeAndTake(ref WaiterSlot));
        EnqueueAll(FreezeAndTake(ref _batch));
        EnqueueAll(stacked);
    }

    protected sealed override void Thaw()
    {
        if (!HasQueued && !IsCompleted)
        {
            Volatile.Write(ref _batch, null);
            base.Thaw();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step SendToMany(T value) => TakeOldestPartner(Role.Send, out var step) is { } receiver ? Give(receiver, value) : step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step ReceiveFromMany(out T value)
    {
        value = default!;
        return TakeOldestPartner(Role.Receive, out var step) is { } sender ? Take(sender, out value) : step;
    }

    /// <summary>Takes the member of the crowd that has waited longest.</summary>
    /// <param name="role">The caller's.</param>
    /// <param name="otherwise">Why not, if the result is null.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Offer<T>? TakeOldestPartner(Role role, out Step otherwise)
    {
        otherwise = Step.Diverted;
        if (Volatile.Read(ref _batch) is { } oldest)
        {
            if (oldest.Role == Role.Frozen || Interlocked.CompareExchange(ref _batch, oldest.Next, oldest) != oldest)
            {
                return null;
            }

            oldest.Next = null;
            return oldest;
        }

        if (Volatile.Read(ref WaiterSlot) is not null)
        {
            return RefillBatch(role.Partner());
        }

        otherwise = Step.NotReady;
        return null;
    }

    /// <summary>Moves the crowd from the slot to the batch, except for its oldest member, which is returned.</summary>
    private Offer<T>? RefillBatch(Role partner)
    {
        // On their way the waiters are in neither place, where a cancellation or completion would miss them.
        Latch.Enter();
        Offer<T>? oldest = null;
        if (Volatile.Read(ref _batch) is null && Volatile.Read(ref WaiterSlot)?.Role == partner)
        {
            oldest = Offer<T>.Reverse(Interlocked.Exchange(ref WaiterSlot, null))!;
            Volatile.Write(ref _batch, oldest.Next);
            oldest.Next = null;
        }

        Latch.Exit();
        return oldest;
    }
}
