using System.Runtime.ExceptionServices;
using Topology.Transactions;
using Topology.Waiting;

namespace Topology.Core;

// What transactions need of a rendezvous channel. They use it only under its lock, so they are safe on every kind.
internal abstract partial class LockedChan<T>
{
    private ProposalBoard<T>? Board => (ProposalBoard<T>?)Queues.Observer;

    /// <summary>Posts the proposal of a transaction.</summary>
    /// <returns>Null; or, if the operation can only fail, its exception.</returns>
    internal Exception? Post(Proposal<T> proposal)
    {
        using var hold = Hold();
        if (IsCompleted)
        {
            return Offer<T>.Closed(_error);
        }

        if (proposal.Role == Role.Send && (Promise & Promise.OneSend) != 0 && _hasTakenMessage)
        {
            return Promises.SecondSend();
        }

        (Board ?? CreateBoard()).Add(proposal);
        if (proposal.Role == Role.Receive)
        {
            Queues.FinishAll(Role.WatchSend, Outcome.Succeeded);
        }

        return null;
    }

    internal void Withdraw(Proposal<T> proposal)
    {
        using var hold = Hold();
        Board!.Remove(proposal);
        DropBoardIfEmpty();
    }

    /// <inheritdoc cref="ProposalBoard{T}.NextPartner"/>
    internal Proposal<T>? NextPartner(Proposal<T> own, Proposal<T>? last)
    {
        using var hold = Hold();
        return own.IsWithdrawn ? null : Board!.NextPartner(own, last);
    }

    /// <summary>Tells every <c>WaitToWriteAsync</c> to try, if a transaction may receive.</summary>
    internal void WakeSendWatchers()
    {
        using var hold = Hold();
        if (Board is { MayReceive: true })
        {
            Queues.FinishAll(Role.WatchSend, Outcome.Succeeded);
        }
    }

    /// <summary>Ends a queued operation that has been claimed. The lock is held.</summary>
    internal void FinishOffer(Offer<T> offer, Outcome outcome, Exception? error = null) => Queues.Finish(offer, outcome, error);

    /// <summary>Has the holder of the lock run an action once it holds no lock.</summary>
    internal void AfterUnlock(Action action) => Queues.WakeAfterUnlock(new DeferredAction(action));

    /// <summary>Lets the fast paths thaw if no proposal is left. The lock is held.</summary>
    internal void DropBoardIfEmpty()
    {
        if (Board is { IsEmpty: true })
        {
            Queues.Observer = null;
        }
    }

    /// <summary>Gives an operation that must not wait, and has found no plain partner, its chance with the transactions.</summary>
    private bool TryMeetTransaction(Role role, ref T item, Func<T, bool>? accept = null) =>
        Queues.Observer is not null && OfferForOneSearch(role, ref item, accept);

    private bool OfferForOneSearch(Role role, ref T item, Func<T, bool>? accept)
    {
        var offer = new BriefOffer(role) { Item = item, Accept = accept };
        bool isDone;

        // Releasing the lock runs the search.
        using (Hold())
        {
            if (Board is not { HasTransactions: true })
            {
                return false;
            }

            if (!(isDone = TryCommit(offer)))
            {
                Queues.Add(offer);
            }
        }

        if (!isDone)
        {
            using var hold = Hold();
            if (offer.IsQueued)
            {
                Queues.Remove(offer);
                return false;
            }
        }

        if (offer.Outcome == Outcome.Failed)
        {
            ExceptionDispatchInfo.Throw(offer.Error!);
        }

        item = offer.Item;
        return offer.Outcome == Outcome.Succeeded;
    }

    private ProposalBoard<T> CreateBoard()
    {
        var board = new ProposalBoard<T>(this);
        foreach (var role in (Role[])[Role.Send, Role.Receive, Role.WatchReceive])
        {
            for (var offer = Queues.First(role); offer is not null; offer = offer.Next)
            {
                board.Add(offer);
            }
        }

        Queues.Observer = board;
        return board;
    }

    /// <summary>The offer of a <c>TrySend</c> or <c>TryReceive</c>. Its caller comes back for the outcome, and is not woken.</summary>
    private sealed class BriefOffer(Role role) : Offer<T>(role)
    {
        public override void Wake()
        {
        }
    }

    /// <summary>Not an operation. It joins those that are woken after the lock is released, and runs an action then.</summary>
    private sealed class DeferredAction(Action action) : Offer<T>(Role.Frozen)
    {
        public override void Wake() => action();
    }
}
