using System.Runtime.CompilerServices;
using Topology.Adapter;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>A buffer whose two sides each advance a <see cref="Cursor"/> of their own, and share no lock while nobody waits.</summary>
/// <remarks>
/// <para>
/// A single side uses its slot first and then advances by one compare-and-swap, which is where the operation takes
/// effect; it fails only if the cursor got a flag meanwhile. A side of many first claims its cursor, and takes effect at
/// the store that releases it. Either way a slot is written before the tail passes it and read before the head does.
/// A side looks at the other's cursor only on reaching its limit, so in a stream the two rarely touch the same line.
/// </para>
/// </remarks>
internal abstract partial class CursorBuffer<T>(int capacity, Promise promise) : BufferedChan<T>(capacity, promise)
{
    private Cursor _tail;
    private Cursor _head;

    internal sealed override int Count
    {
        get
        {
            var head = Volatile.Read(ref _head.Word);
            var tail = Volatile.Read(ref _tail.Word);
            var undisturbed = !Cursor.IsHeld(head | tail) && head == Volatile.Read(ref _head.Word);
            return undisturbed ? (int)Math.Min(Cursor.PositionOf(tail - head), int.MaxValue) : base.Count;
        }
    }

    // Optimised from the first call: until then, a fast path would be a dozen calls for each message.
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    internal sealed override Step SendFast(T value) => Promise.IsSingle(Role.Send) ? SendAlone(value) : SendAmongOthers(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    internal sealed override Step ReceiveFast(out T value) =>
        Promise.IsSingle(Role.Receive) ? ReceiveAlone(out value) : ReceiveAmongOthers(out value);

    internal sealed override ChannelAdapter<T> CreateAdapter() => new(new BufferReader<T>(this), new BufferWriter<T>(this));

    protected sealed override void Freeze()
    {
        var tail = _tail.Freeze();
        Tail = Cursor.PositionOf(tail);
        Head = Cursor.PositionOf(_head.Freeze());
        if (Cursor.IsAwaited(tail))
        {
            Enqueue(TakeParked());
        }
    }

    protected sealed override void Thaw()
    {
        _head.Publish(Head, frozen: HasQueued);
        _tail.Publish(Tail, frozen: HasQueued || IsCompleted);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step SendAlone(T value)
    {
        var word = Volatile.Read(ref _tail.Word);
        if (!Cursor.IsOpen(word))
        {
            return ClaimAndSend(value);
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
        return ClaimAndSend(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step SendAmongOthers(T value)
    {
        if (!_tail.TryClaim(out var word))
        {
            return Step.Diverted;
        }

        if (Cursor.IsAwaited(word))
        {
            return SendToParked(value, word);
        }

        var position = Cursor.PositionOf(word);
        var step = position < _tail.Limit ? Step.Done : Extend(ref _tail, position, ref _head, Capacity);
        if (step == Step.Done)
        {
            if (TryWrite(position, value))
            {
                Volatile.Write(ref _tail.Word, word + Cursor.Stride);
                return Step.Done;
            }

            step = Step.Diverted;
        }

        Volatile.Write(ref _tail.Word, word);
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step ReceiveAlone(out T value)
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
    private Step ReceiveAmongOthers(out T value)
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

    /// <summary>A single sender deals with a flag as one of many does, out of the way of its usual path.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Step ClaimAndSend(T value) => SendAmongOthers(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryWrite(long position, T value)
    {
        ref var slot = ref Slots.FindToWrite(position);
        if (Unsafe.IsNullRef(ref slot))
        {
            return false;
        }

        slot = value;
        return true;
    }

    /// <summary>Raises a side's limit to <paramref name="allowance"/> messages beyond the other side.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Step Extend(ref Cursor own, long position, ref Cursor other, long allowance)
    {
        var word = Volatile.Read(ref other.Word);
        if (!Cursor.IsFrozen(word) && own.SpinPolicy.ShouldPause(lead: Cursor.PositionOf(word) + allowance - position, Capacity))
        {
            word = own.SpinPolicy.Pause(ref other, word, Capacity);
        }

        // A held cursor may have moved further than it shows. An awaited one means a second receiver, which the lock reports.
        own.Limit = Cursor.PositionOf(word) + allowance;
        return position < own.Limit ? Step.Done : Cursor.IsOpen(word) ? Step.NotReady : Step.Diverted;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryAdvanceAlone(ref Cursor cursor, long word, Role role)
    {
        var seen = Interlocked.CompareExchange(ref cursor.Word, word + Cursor.Stride, word);
        if (seen != word && (seen & ~(Cursor.Frozen | Cursor.Awaited)) != word)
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
}
