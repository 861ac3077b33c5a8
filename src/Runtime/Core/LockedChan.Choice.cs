using Topology.Events;
using Topology.Waiting;

namespace Topology.Core;

// What a sync needs of a channel, beside Enter, Exit and Enqueue.
internal abstract partial class LockedChan<T>
{
    private long _rank;

    /// <summary>This channel's place in the order in which a sync takes locks.</summary>
    internal long Rank => Ranks.Of(ref _rank);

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

    /// <summary>Receives a message that <paramref name="accept"/> accepts, or any if that is null, without waiting.</summary>
    internal bool TryReceiveIf(Func<T, bool>? accept, out T value)
    {
        using (Hold())
        {
            CheckPromise(Role.Receive);
            if (TryTake(accept, out value))
            {
                return true;
            }
        }

        return TryMeetTransaction(Role.Receive, ref value, accept);
    }

    /// <summary>Removes an offer whose sync was decided elsewhere, or is paused.</summary>
    internal void Withdraw(Offer<T> offer)
    {
        using var hold = Hold();
        Queues.Remove(offer);
    }
}
