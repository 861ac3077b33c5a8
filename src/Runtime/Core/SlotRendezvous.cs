using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>A rendezvous whose parties meet at one word, the waiter slot, by compare-and-swap.</summary>
/// <remarks>
/// The slot is empty, frozen, or holds parked waiters of one role: one from a single side, or a stack from a side of many.
/// Whoever swaps a waiter out of it owns that waiter, and the exchange of the message takes effect there. A waiter's role
/// never changes, so finding a reused waiter in the slot again is as good as finding it there still.
/// </remarks>
/// <param name="promise">The creator's promise.</param>
/// <param name="stackedRole">The role whose waiters may stack up in the slot. A second waiter of any other role goes to the lock.</param>
internal abstract class SlotRendezvous<T>(Promise promise, Role? stackedRole) : RendezvousChan<T>(promise)
{
    protected Offer<T>? WaiterSlot;

    internal sealed override Waiter<T>? SendOrPark(T value)
    {
        while (true)
        {
            if (TryPark(Role.Send, value) is { } waiter)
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
            if (TryPark(Role.Receive, value) is { } waiter)
            {
                return waiter;
            }

            if (ReceiveFast(out value) is var step and not Step.NotReady)
            {
                return step == Step.Done ? null : base.ReceiveOrPark(out value);
            }
        }
    }

    protected override void Freeze() => EnqueueAll(Offer<T>.Reverse(FreezeSlot()));

    protected sealed override void Thaw()
    {
        if (!HasQueued && !IsCompleted)
        {
            Volatile.Write(ref WaiterSlot, null);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step SendToSingle(T value) => TakeSinglePartner(Role.Send, out var step) is { } receiver ? Give(receiver, value) : step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step ReceiveFromSingle(out T value)
    {
        value = default!;
        return TakeSinglePartner(Role.Receive, out var step) is { } sender ? Take(sender, out value) : step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Step Give(Offer<T> receiver, T value)
    {
        receiver.Item = value;
        Wake(receiver);
        return Step.Done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static Step Take(Offer<T> sender, out T value)
    {
        value = sender.Item;
        Wake(sender);
        return Step.Done;
    }

    /// <summary>Puts a waiter into the slot, unless the slot no longer holds <paramref name="present"/>.</summary>
    protected virtual bool TryPutInSlot(Offer<T> waiter, Offer<T>? present) =>
        Interlocked.CompareExchange(ref WaiterSlot, waiter, present) == present;

    /// <summary>Queues a list of parked waiters.</summary>
    protected void EnqueueAll(Offer<T>? oldest)
    {
        while (oldest is not null)
        {
            var next = oldest.Next;
            Enqueue(oldest);
            oldest = next;
        }
    }

    /// <returns>The waiters that the slot held, newest first.</returns>
    private Offer<T>? FreezeSlot() =>
        Volatile.Read(ref WaiterSlot)?.Role == Role.Frozen ? null : Interlocked.Exchange(ref WaiterSlot, Offer<T>.Frozen);

    // Only TryPark parks anything, so it is a waiter, and the call need not be virtual.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Wake(Offer<T> parked) => Unsafe.As<Waiter<T>>(parked).Wake();

    /// <summary>Takes the one waiter of a single side from the slot.</summary>
    /// <param name="role">The caller's role.</param>
    /// <param name="otherwise">What the fast path must answer if the result is null.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Offer<T>? TakeSinglePartner(Role role, out Step otherwise)
    {
        while (true)
        {
            var present = Volatile.Read(ref WaiterSlot);
            otherwise = Step.NotReady;
            if (present is null || present.Role != role.Partner())
            {
                otherwise = CanParkOn(present, role) ? Step.NotReady : Step.Diverted;
                return null;
            }

            if (Interlocked.CompareExchange(ref WaiterSlot, null, present) == present)
            {
                return present;
            }
        }
    }

    /// <summary>Whether the slot is empty, or holds a stack that the caller may join.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanParkOn(Offer<T>? present, Role role) => present is null || (present.Role == role && role == stackedRole);

    /// <summary>Leaves a waiter for a partner to find, unless one has come since the caller's fast path found none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Waiter<T>? TryPark(Role role, T item)
    {
        var present = Volatile.Read(ref WaiterSlot);
        if (!CanParkOn(present, role))
        {
            return null;
        }

        var waiter = Rent(role, item);
        if (present is not null)
        {
            waiter.Next = present;
        }

        if (TryPutInSlot(waiter, present))
        {
            return waiter;
        }

        waiter.Recycle();
        return null;
    }
}
