using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Threading.Channels;

namespace Topology.Events;

// A sync that finds a branch ready. It tries the base events one by one, in random order, as plain operations. Any ready event may
// be chosen, so each needs only its own channel: a sync must lock all its channels only in order to wait.
internal sealed partial class FlatEvent
{
    private const int MostLeavesOnStack = 64;

    // Concurrent syncs may lose each other's updates, which only repeats a draw.
    private uint _random = (uint)Random.Shared.Next(int.MaxValue);
    private PollingPolicy _polling = new();

    /// <summary>Makes a ready base event happen, and leaves its result in its slot.</summary>
    /// <param name="chosen">The innermost wrapper around the event that happened.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryHappenAtOnce(out Wrapper? chosen)
    {
        chosen = null;
        return !_needsSync && (_aborts is null ? TryLeavesOrPoll(ref chosen) : TryLeavesAndAbort(ref chosen));
    }

    /// <summary>The short way for the commonest case: if the event has no wrappers, draws one base event and tries it.</summary>
    /// <typeparam name="T">What the whole event yields, and so, without wrappers, what each base event does.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryOneLeaf<T>(out T result)
    {
        result = default!;
        var leaves = CollectionsMarshal.AsSpan(_leaves);
        return _isUnwrapped && Unsafe.As<BaseEvent<T>>(leaves[Draw(leaves.Length)].Event).TryHappen(out result) == Step.Done;
    }

    private bool TryLeavesAndAbort(ref Wrapper? chosen)
    {
        try
        {
            if (!TryLeavesOrPoll(ref chosen))
            {
                return false;
            }
        }
        catch (Exception error)
        {
            // A branch on a completed channel throws, yet counts as chosen.
            SpawnAborts(error is ChannelClosedException ? chosen : null);
            throw;
        }

        SpawnAborts(chosen);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryLeavesOrPoll(ref Wrapper? chosen) => TryLeaves(ref chosen) switch
    {
        Step.Done => true,
        Step.NotReady => _isWorthPolling && _polling.ShouldPoll() && Poll(ref chosen),
        _ => false,
    };

    private bool Poll(ref Wrapper? chosen)
    {
        var step = Step.NotReady;
        for (var tries = _leaves.Count; tries <= PollingPolicy.MostTries && step == Step.NotReady; tries += _leaves.Count)
        {
            Thread.SpinWait(1);
            step = TryLeaves(ref chosen);
        }

        _polling.Record(paid: step == Step.Done);
        return step == Step.Done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Step TryLeaves(ref Wrapper? chosen)
    {
        var leaves = CollectionsMarshal.AsSpan(_leaves);
        if (leaves.IsEmpty)
        {
            return Step.NotReady;
        }

        var first = Draw(leaves.Length);
        (var leaf, chosen) = leaves[first];
        return leaf.TryHappen() is var step and not Step.NotReady ? step : TryOtherLeaves(leaves, first, ref chosen);
    }

    private Step TryOtherLeaves(Span<Leaf> leaves, int tried, ref Wrapper? chosen)
    {
        var untried = leaves.Length <= MostLeavesOnStack ? stackalloc int[leaves.Length - 1] : new int[leaves.Length - 1];
        for (var i = 0; i < untried.Length; i++)
        {
            untried[i] = i < tried ? i : i + 1;
        }

        for (; !untried.IsEmpty; untried = untried[1..])
        {
            ref var drawn = ref untried[Draw(untried.Length)];
            (var leaf, chosen) = leaves[drawn];
            if (leaf.TryHappen() is var step and not Step.NotReady)
            {
                return step;
            }

            drawn = untried[0];
        }

        return Step.NotReady;
    }

    /// <summary>A random number below a bound, from a linear congruential generator. Random.Shared costs as much as a receive.</summary>
    private int Draw(int bound) => (int)(((ulong)(_random = (_random * 1_664_525) + 1_013_904_223) * (uint)bound) >> 32);
}
