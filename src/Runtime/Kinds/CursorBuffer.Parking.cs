using Topology.Core;
using Topology.Waiting;

namespace Topology.Kinds;

// Most channels are empty most of the time, so a single receiver waits for a message without the lock.
//
// It leaves its waiter in _parked, and sets the tail's Awaited flag by a compare-and-swap that expects the tail to be open
// and level with the head. The head never passes the tail, and the tail is frozen if anybody is queued or the channel is completed,
// so at that moment the buffer is empty and nobody is ahead of it. The next thread to hold the tail clears the flag and owns
// the waiter: a sender wakes it, and the holder of the lock queues it. A send takes effect when it releases the tail.
internal sealed partial class CursorBuffer<T>
{
    private Waiter<T>? _parked;

    // Without the lock, HasQueued is only a hint that the cursors are frozen.
    private bool MayParkAtTail => Promise.IsSingle(Role.Receive) && !HasQueued;

    internal override Waiter<T>? ReceiveOrPark(out T value)
    {
        if (!MayParkAtTail)
        {
            return base.ReceiveOrPark(out value);
        }

        value = default!;
        return TryParkAtTail(Role.Receive) ?? (ReceiveFast(out value) == Step.Done ? null : base.ReceiveOrPark(out value));
    }

    internal override Watcher<T>? Watch(Role role)
    {
        if (IsReady(role))
        {
            return null;
        }

        return role == Role.WatchReceive && MayParkAtTail && TryParkAtTail(role) is Watcher<T> parked ? parked : base.Watch(role);
    }

    /// <summary>Whether an operation of this side could have proceeded at some moment during the call.</summary>
    private bool IsReady(Role role)
    {
        ref var own = ref role.IsSending() ? ref _tail : ref _head;
        ref var other = ref role.IsSending() ? ref _head : ref _tail;

        // In this order, so that the other side's position still holds, at least, when our own is read.
        var limit = Cursor.PositionOf(Volatile.Read(ref other.Word)) + (role.IsSending() ? Capacity : 0);
        var word = Volatile.Read(ref own.Word);
        return !Cursor.IsHeld(word) && Cursor.PositionOf(word) < limit;
    }

    private Waiter<T>? TryParkAtTail(Role role)
    {
        var head = Volatile.Read(ref _head.Word);
        if (!Cursor.IsOpen(head) || Volatile.Read(ref _tail.Word) != head)
        {
            return null;
        }

        // A second receiver must not overwrite the first. It goes to the lock.
        var waiter = Rent(role, default!);
        if (Interlocked.CompareExchange(ref _parked, waiter, null) is not null)
        {
            waiter.Recycle();
            return null;
        }

        if (Interlocked.CompareExchange(ref _tail.Word, head | Cursor.Awaited, head) == head)
        {
            return waiter;
        }

        TakeParked().Recycle();
        return null;
    }

    /// <summary>Hands a message to a parked receiver, or buffers it for a parked watcher.</summary>
    /// <param name="value">The message.</param>
    /// <param name="word">The tail before the caller claimed it. This releases it.</param>
    private Step SendToParked(T value, long word)
    {
        var next = word & ~Cursor.Awaited;
        if (_parked!.Role == Role.Receive)
        {
            _parked.Item = value;
        }
        else if (TryWrite(Cursor.PositionOf(word), value))
        {
            next += Cursor.Stride;
        }
        else
        {
            Volatile.Write(ref _tail.Word, word);
            return Step.Diverted;
        }

        var waiter = TakeParked();
        Volatile.Write(ref _tail.Word, next);
        waiter.Wake();
        return Step.Done;
    }

    private Waiter<T> TakeParked()
    {
        var waiter = _parked!;
        _parked = null;
        return waiter;
    }
}
