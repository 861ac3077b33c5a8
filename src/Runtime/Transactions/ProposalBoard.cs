using Topology.Core;
using Topology.Waiting;

namespace Topology.Transactions;

/// <summary>The proposals on one rendezvous channel. Every member needs the channel's lock.</summary>
/// <remarks>
/// A channel has a board from a transaction's first proposal until no proposal is left. Meanwhile its fast paths stay frozen,
/// and each plain operation that is queued there has a proposal too, which lets transactions find it and it find them.
/// </remarks>
internal sealed class ProposalBoard<T>(LockedChan<T> channel) : IQueueObserver<T>
{
    private readonly LinkedList<Proposal<T>> _sends = [];
    private readonly LinkedList<Proposal<T>> _receives = [];
    private readonly Dictionary<Offer<T>, Proposal<T>> _ofOffers = [];
    private long _lastNumber;

    public bool IsEmpty => _sends.Count + _receives.Count == 0;

    public bool HasTransactions => _sends.Count + _receives.Count > _ofOffers.Count;

    /// <summary>The runs of transactions that could use this channel next.</summary>
    public Run[] Runs => [.. from proposal in _sends.Concat(_receives) where proposal.Offer is null select proposal.Run];

    /// <summary>Whether a transaction may take a message. Whether it would commit depends on the message.</summary>
    public bool MayReceive => _receives.Any(static proposal => proposal.Offer is null && proposal.Run.IsPossible);

    public void Add(Proposal<T> proposal)
    {
        proposal.Number = ++_lastNumber;
        proposal.Node = SideOf(proposal).AddLast(proposal);
    }

    /// <summary>Posts the proposal of a queued plain operation.</summary>
    public Proposal<T> Add(Offer<T> offer)
    {
        var proposal = _ofOffers[offer] = Proposal<T>.For(channel, offer);
        Add(proposal);
        return proposal;
    }

    public void Remove(Proposal<T> proposal)
    {
        SideOf(proposal).Remove(proposal.Node!);
        (proposal.Node, proposal.IsWithdrawn) = (null, true);
    }

    /// <summary>The oldest proposal on the other side that came after <paramref name="last"/> and before <paramref name="own"/>.</summary>
    public Proposal<T>? NextPartner(Proposal<T> own, Proposal<T>? last)
    {
        var node = last?.Node ?? (own.Role == Role.Send ? _receives : _sends).First;
        for (; node is { Value: var other } && other.Number < own.Number; node = node.Next)
        {
            // Two plain operations are the channel's business.
            if (other.Number > (last?.Number ?? 0) && (own.Offer is null || other.Offer is null))
            {
                return other;
            }
        }

        return null;
    }

    void IQueueObserver<T>.OnAdded(Offer<T> offer)
    {
        if (offer.Role == Role.WatchSend)
        {
            channel.AfterUnlock(channel.WakeSendWatchers);
        }
        else if (Add(offer) is var proposal && HasTransactions)
        {
            channel.AfterUnlock(() => Search.Start(search => proposal.PairWithEarlier(search)));
        }
    }

    void IQueueObserver<T>.OnRemoved(Offer<T> offer)
    {
        if (_ofOffers.Remove(offer, out var proposal))
        {
            Remove(proposal);
            channel.DropBoardIfEmpty();
        }
    }

    void IQueueObserver<T>.OnCompleted(Exception? error)
    {
        var runs = Runs;
        channel.AfterUnlock(() => Array.ForEach(runs, run => run.Fail(Offer<T>.Closed(error))));
    }

    private LinkedList<Proposal<T>> SideOf(Proposal<T> proposal) => proposal.Role == Role.Send ? _sends : _receives;
}
