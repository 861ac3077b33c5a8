using Topology.Waiting;

namespace Topology.Core;

// What a sync needs of a channel, beside Enter, Exit and Enqueue.
internal abstract partial class LockedChan<T>
{
    private long _rank;

    /// <summary>This channel's place in the order in which a sync takes locks.</summary>
    internal long Rank
    {
        get
        {
            if (Volatile.Read(ref _rank) == 0)
            {
                Interlocked.CompareExchange(ref _rank, Ranks.Next(), 0);
            }

            return Volatile.Read(ref _rank);
        }
    }

    /// <summary>Carries out an offer that is not queued, if that needs no waiting. The lock is held.</summary>
    /// <returns>Whether the offer now has its outcome.</returns>
    internal bool TryCommit(Offer<T> offer)
    {
        if (IsClosedTo(offer.Role))
        {
            offer.Outcome = Outcome.Closed;
            offer.Error = _error;
            return true;
        }

        return offer.Role == Role.Send ? TrySendLocked(offer.Item) : TryTake(offer.Accept, out offer.Item);
    }

    /// <summary>Removes an offer whose sync was decided elsewhere.</summary>
    internal void Withdraw(Offer<T> offer)
    {
        using var hold = Hold();
        Queues.Remove(offer);
    }
}

/// <summary>One sequence for the channels of all message types.</summary>
file static class Ranks
{
    private static long _last;

    public static long Next() => Interlocked.Increment(ref _last);
}
