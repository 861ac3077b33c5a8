using System.Runtime.CompilerServices;
using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, any receivers, and a buffer.</summary>
/// <remarks>
/// The state is two positions and the queues. Only the holder of the lock changes it, and every operation takes effect
/// under it. The fast paths are the locked algorithm cut down to the case in which nobody waits.
/// </remarks>
internal sealed class ManyToManyBuffer<T>(int capacity, Promise promise) : BufferedChan<T>(capacity, promise)
{
    private bool IsOpenWithNoWaiters => !HasQueued && !IsCompleted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Step SendFast(T value)
    {
        if (!IsOpenWithNoWaiters)
        {
            return Step.Diverted;
        }

        Latch.Enter();
        var step = IsOpenWithNoWaiters && !CanSend ? Step.NotReady : Step.Diverted;
        ref var slot = ref Slots.FindToWrite(Tail);
        if (IsOpenWithNoWaiters && CanSend && !Unsafe.IsNullRef(ref slot))
        {
            slot = value;
            Tail++;
            step = Step.Done;
        }

        Latch.Exit();
        return step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal override Step ReceiveFast(out T value)
    {
        value = default!;
        if (HasQueued)
        {
            return Step.Diverted;
        }

        Latch.Enter();
        var step = IsOpenWithNoWaiters && !CanReceive ? Step.NotReady : Step.Diverted;
        ref var slot = ref Slots.FindToRead(Head);

        // Taking the last message of a completed channel drains it, which the full algorithm must see.
        if (!HasQueued && Buffered > (IsCompleted ? 1 : 0) && !Unsafe.IsNullRef(ref slot))
        {
            value = TakeFrom(ref slot);
            Head++;
            step = Step.Done;
        }

        Latch.Exit();
        return step;
    }
}
