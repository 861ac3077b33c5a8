using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>A buffer whose two sides each advance a <see cref="Cursor"/> of their own, and share no lock while nobody waits.</summary>
/// <remarks>
/// A single side uses its slot first and then advances by one compare-and-swap, which is where the operation takes
/// effect; it fails only if the cursor was frozen meanwhile. A side of many first claims its cursor, and takes effect at
/// the store that releases it. Either way a slot is written before the tail passes it and read before the head does.
/// A side looks at the other's cursor only on reaching its limit, so in a stream the two rarely touch the same line.
/// </remarks>
internal abstract class CursorBuffer<T>(int capacity, Promise promise) : BufferedChan<T>(capacity, promise)
{
    private Cursor _tail;
    private Cursor _head;

    internal sealed override int Count
    {
        get
        {
            var head = Volatile.Read(ref _head.Word);
            var tail = Volatile.Read(ref _tail.Word);
            var undisturbed = ((head | tail) & (Cursor.Busy | Cursor.Frozen)) == 0 && head == Volatile.Read(ref _head.Word);
            return undisturbed ? (int)Math.Min(Cursor.PositionOf(tail - head), int.MaxValue) : base.Count;
        }
    }

    internal sealed override Waiter<T>? SendOrPark(T value) => TryPause(Role.Send) && SendFast(value) == Step.Done ? null : base.SendOrPark(value);

    internal sealed override Waiter<T>? ReceiveOrPark(out T value) =>
        TryPause(Role.Receive) && ReceiveFast(out value) == Step.Done ? null : base.ReceiveOrPark(out value);

    internal sealed override Watcher<T>? Watch(Role role) => IsReady(role) || (TryPause(role) && IsReady(role)) ? null : base.Watch(role);

    protected sealed override void Freeze()
    {
        Tail = _tail.Freeze();
        Head = _head.Freeze();
    }

    protected sealed override void Thaw()
    {
        _head.Publish(Head, frozen: HasQueued);
        _tail.Publish(Tail, frozen: HasQueued || IsCompleted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step SendAlone(T value)
    {
        var word = Volatile.Read(ref _tail.Word);
        if (Cursor.IsFrozen(word))
        {
            return Step.Diverted;
        }

        var position = Cursor.PositionOf(word);
        if (position >= _tail.Limit && Extend(ref _tail, position, ref _head, Capacity) is var step and not Step.Done)
        {
            return step;
        }

        ref var slot = ref Slots.FindToWrite(position);
        if (Unsafe.IsNullRef(ref slot))
        {
            return Step.Diverted;
        }

        slot = value;
        if (TryAdvanceAlone(ref _tail, word, Role.Send))
        {
            return Step.Done;
        }

        slot = default!;
        return Step.Diverted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step SendAmongOthers(T value)
    {
        if (!_tail.TryClaim(out var word))
        {
            return Step.Diverted;
        }

        var position = Cursor.PositionOf(word);
        var step = position < _tail.Limit ? Step.Done : Extend(ref _tail, position, ref _head, Capacity);
        if (step == Step.Done)
        {
            ref var slot = ref Slots.FindToWrite(position);
            if (!Unsafe.IsNullRef(ref slot))
            {
                slot = value;
                Volatile.Write(ref _tail.Word, word + Cursor.Stride);
                return Step.Done;
            }

            step = Step.Diverted;
        }

        Volatile.Write(ref _tail.Word, word);
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step ReceiveAlone(out T value)
    {
        value = default!;
        var word = Volatile.Read(ref _head.Word);
        if (Cursor.IsFrozen(word))
        {
            return Step.Diverted;
        }

        var position = Cursor.PositionOf(word);
        if (position >= _head.Limit && Extend(ref _head, position, ref _tail, 0) is var step and not Step.Done)
        {
            return step;
        }

        ref var slot = ref Slots.FindToRead(position);
        if (Unsafe.IsNullRef(ref slot) || !TryAdvanceAlone(ref _head, word, Role.Receive))
        {
            return Step.Diverted;
        }

        // The slot is still ours: a segment is reused only after its reader has moved on.
        value = Empty(ref slot);
        return Received(position);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step ReceiveAmongOthers(out T value)
    {
        value = default!;
        if (!_head.TryClaim(out var word))
        {
            return Step.Diverted;
        }

        var position = Cursor.PositionOf(word);
        var step = position < _head.Limit ? Step.Done : Extend(ref _head, position, ref _tail, 0);
        if (step == Step.Done)
        {
            ref var slot = ref Slots.FindToRead(position);
            if (!Unsafe.IsNullRef(ref slot))
            {
                value = Empty(ref slot);
                Volatile.Write(ref _head.Word, word + Cursor.Stride);
                return Received(position);
            }

            step = Step.Diverted;
        }

        Volatile.Write(ref _head.Word, word);
        return step;
    }

    /// <summary>Raises a side's limit to <paramref name="lead"/> messages beyond the other side.</summary>
    private static Step Extend(ref Cursor own, long position, ref Cursor other, long lead)
    {
        var word = Volatile.Read(ref other.Word);
        own.Limit = Cursor.PositionOf(word) + lead;
        if (position < own.Limit)
        {
            return Step.Done;
        }

        // A flag means that the other side may have moved in a way that its position does not show yet.
        return (word & (Cursor.Busy | Cursor.Frozen)) == 0 ? Step.NotReady : Step.Diverted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAdvanceAlone(ref Cursor cursor, long word, Role role)
    {
        var seen = Interlocked.CompareExchange(ref cursor.Word, word + Cursor.Stride, word);
        if (seen != word && seen != (word | Cursor.Frozen))
        {
            throw Promises.Overlap(role);
        }

        return seen == word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step Received(long position)
    {
        if (IsCompleted && position + 1 == Cursor.PositionOf(Volatile.Read(ref _tail.Word)))
        {
            NoticeDrained();
        }

        return Step.Done;
    }

    // Releasing the lock is what notices that a completed channel is drained.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void NoticeDrained() => Hold().Dispose();

    private bool TryPause(Role role)
    {
        ref var own = ref role.IsSending() ? ref _tail : ref _head;
        ref var other = ref role.IsSending() ? ref _head : ref _tail;
        var isAtLimit = Cursor.PositionOf(Volatile.Read(ref own.Word)) >= own.Limit;
        return Capacity >= Patience.Batch && isAtLimit && !HasQueued && !IsCompleted && own.Patience.TryPause(ref other.Word);
    }

    /// <summary>Whether an operation of this side could have proceeded at some moment during the call.</summary>
    private bool IsReady(Role role)
    {
        ref var own = ref role.IsSending() ? ref _tail : ref _head;
        ref var other = ref role.IsSending() ? ref _head : ref _tail;

        // In this order, so that the other side's position still holds, at least, when our own is read.
        var limit = Cursor.PositionOf(Volatile.Read(ref other.Word)) + (role.IsSending() ? Capacity : 0);
        var word = Volatile.Read(ref own.Word);
        return (word & (Cursor.Busy | Cursor.Frozen)) == 0 && Cursor.PositionOf(word) < limit;
    }
}
