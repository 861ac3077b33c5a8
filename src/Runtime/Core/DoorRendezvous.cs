using Topology.Waiting;

namespace Topology.Core;

/// <summary>A rendezvous whose parties meet at one word, the door, by compare-and-swap.</summary>
/// <remarks>
/// The door is empty, frozen, or holds parked waiters of one role. Whoever swaps a waiter out of it owns that waiter, and
/// the exchange of the message takes effect there. A waiter's role never changes, so finding a reused waiter at the door
/// again is as good as finding it there still.
/// </remarks>
internal abstract class DoorRendezvous<T>(Promise promise) : RendezvousChan<T>(promise)
{
    protected Offer<T>? Door;

    /// <summary>Takes a parked partner for an operation of this role.</summary>
    protected abstract Step Meet(Role role, out Offer<T>? partner);

    /// <summary>Leaves a waiter for a partner to find, unless the door has changed since <see cref="Meet"/> found none.</summary>
    protected abstract bool TryPark(Waiter<T> waiter);

    internal sealed override Step SendFast(T value)
    {
        var step = Meet(Role.Send, out var receiver);
        if (receiver is not null)
        {
            receiver.Item = value;
            receiver.Wake();
        }

        return step;
    }

    internal sealed override Step ReceiveFast(out T value)
    {
        var step = Meet(Role.Receive, out var sender);
        value = sender is null ? default! : sender.Item;
        sender?.Wake();
        return step;
    }

    internal sealed override Waiter<T>? SendOrPark(T value)
    {
        while (true)
        {
            if (Park(Role.Send, value) is { } waiter)
            {
                return waiter;
            }

            if (SendFast(value) is var step and not Step.NotReady)
            {
                return step == Step.Done ? null : base.SendOrPark(value);
            }
        }
    }

    internal sealed override Waiter<T>? ReceiveOrPark(out T value)
    {
        while (true)
        {
            value = default!;
            if (Park(Role.Receive, value) is { } waiter)
            {
                return waiter;
            }

            if (ReceiveFast(out value) is var step and not Step.NotReady)
            {
                return step == Step.Done ? null : base.ReceiveOrPark(out value);
            }
        }
    }

    protected override void Freeze() => Adopt(Offer<T>.Reverse(Seize(ref Door)));

    protected override void Thaw()
    {
        if (!HasQueued && !IsCompleted)
        {
            Volatile.Write(ref Door, null);
        }
    }

    /// <summary>Takes the one waiter of a single side from the door.</summary>
    protected Step MeetSingle(Role role, out Offer<T>? partner)
    {
        while (true)
        {
            partner = Volatile.Read(ref Door);
            if (partner is null || partner.Role != role.Partner())
            {
                // A waiter of our own role is company on a side of many. On a single side the lock will report it.
                var nobody = partner is null || (partner.Role == role && !Promise.IsSingle(role));
                partner = null;
                return nobody ? Step.NotReady : Step.Diverted;
            }

            if (Interlocked.CompareExchange(ref Door, null, partner) == partner)
            {
                return Step.Done;
            }
        }
    }

    protected bool TryParkAlone(Waiter<T> waiter) => Interlocked.CompareExchange(ref Door, waiter, null) is null;

    /// <summary>Freezes a word, and returns the waiters that it held.</summary>
    protected static Offer<T>? Seize(ref Offer<T>? word) =>
        Volatile.Read(ref word)?.Role == Role.Frozen ? null : Interlocked.Exchange(ref word, Offer<T>.Frozen);

    /// <summary>Queues a list of parked waiters.</summary>
    protected void Adopt(Offer<T>? oldest)
    {
        while (oldest is not null)
        {
            var next = oldest.Next;
            Enqueue(oldest);
            oldest = next;
        }
    }

    private Waiter<T>? Park(Role role, T item)
    {
        if (Volatile.Read(ref Door) is { } present && present.Role != role)
        {
            return null;
        }

        var waiter = Rent(role, item);
        if (TryPark(waiter))
        {
            return waiter;
        }

        waiter.Recycle();
        return null;
    }
}
