using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>The locked algorithm with a buffer, bounded or not. Message number n lives in slot n of <see cref="Slots"/>.</summary>
internal abstract class BufferedChan<T>(int capacity, Promise promise) : LockedChan<T>(promise), ITrimmable
{
    /// <summary>The most messages that may be buffered. For unbounded it is huge, but safe to add to a position.</summary>
    protected readonly long Capacity = capacity == Chan.Unbounded ? long.MaxValue / 2 : capacity;

    protected Segments<T> Slots = new(capacity);

    /// <summary>How many messages have entered the buffer. Valid while the lock is held.</summary>
    protected long Tail;

    /// <summary>How many messages have left the buffer. Valid while the lock is held.</summary>
    protected long Head;

    // Guarded by the lock. A trimmer that is not armed, if there has been one, waits here to be used again.
    private bool _isTrimmerArmed;
    private BufferTrimmer? _idleTrimmer;

    /// <summary>The head and the tail as far as they can be told without the lock.</summary>
    protected virtual (long Head, long Tail) UnlockedPositions => (Head, Tail);

    protected sealed override long Buffered => Tail - Head;

    protected sealed override bool CanSend => Buffered < Capacity;

    protected sealed override bool CanReceive => Buffered > 0;

    bool ITrimmable.TryTrim(BufferTrimmer trimmer)
    {
        using var hold = Hold();
        Slots.Trim(Head, Tail);
        _isTrimmerArmed = Slots.HasGrown;
        _idleTrimmer = _isTrimmerArmed ? null : trimmer;
        return !_isTrimmerArmed;
    }

    internal sealed override (T[] Messages, bool IsCompleted) Inspect()
    {
        var (head, tail) = UnlockedPositions;
        return (Slots.ToArray(head, tail), IsCompleted);
    }

    protected sealed override bool TryPut(T value)
    {
        var buffered = Buffered;
        if (buffered >= Capacity)
        {
            return false;
        }

        if (buffered > 0 || !Queues.TryHandToReceiver(value))
        {
            Append(value);
        }

        return true;
    }

    protected sealed override bool TryTake(Func<T, bool>? accept, out T value)
    {
        if (!TryLook(out value) || (accept is not null && !accept(value)))
        {
            value = default!;
            return false;
        }

        RemoveOldest();
        if (HasQueued)
        {
            ServeQueued();
        }

        return true;
    }

    protected sealed override bool TryLook(out T value)
    {
        var any = Head < Tail;
        value = any ? Slots.ReachToRead(Head) : default!;
        return any;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static T TakeFrom(ref T slot)
    {
        var value = slot;
        if (RuntimeHelpers.IsReferenceOrContainsReferences<T>())
        {
            slot = default!;
        }

        return value;
    }

    /// <summary>A message has left: a queued sender may fill its place, and a guarded receiver may accept the next one.</summary>
    private void ServeQueued()
    {
        while (true)
        {
            if (Queues.TryTakeFromSender(accept: null, out var queued))
            {
                Append(queued);
            }

            if (!Queues.Has(Role.Receive) || !TryLook(out var oldest) || !Queues.TryHandToReceiver(oldest))
            {
                break;
            }

            RemoveOldest();
        }

        if (CanSend)
        {
            Queues.FinishAll(Role.WatchSend, Outcome.Succeeded);
        }
    }

    private void Append(T value)
    {
        Slots.ReachToWrite(Tail, Buffered) = value;
        Tail++;
        if (!_isTrimmerArmed && Slots.HasGrown)
        {
            BufferTrimmer.Arm(this, _idleTrimmer);
            (_isTrimmerArmed, _idleTrimmer) = (true, null);
        }

        if (HasQueued)
        {
            Queues.FinishAll(Role.WatchReceive, Outcome.Succeeded);
        }
    }

    private void RemoveOldest()
    {
        TakeFrom(ref Slots.ReachToRead(Head));
        Head++;
    }
}
