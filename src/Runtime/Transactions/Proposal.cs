using Topology.Core;
using Topology.Events;
using Topology.Waiting;

namespace Topology.Transactions;

/// <summary>A send or receive that a run could do next: a step of a transaction, or a plain operation that waits.</summary>
internal abstract class Proposal(Run run, Wrapper? wrapper)
{
    private bool _isWithdrawn;

    /// <summary>The run that this step would extend.</summary>
    public Run Run => run;

    public Wrapper? Wrapper => wrapper;

    /// <summary>Whether it has left its channel's board. It is set under the channel's lock.</summary>
    public bool IsWithdrawn
    {
        get => Volatile.Read(ref _isWithdrawn);
        set => Volatile.Write(ref _isWithdrawn, value);
    }

    /// <summary>Whether it stands for a <c>WaitToReadAsync</c>, which is told that a receive could commit and takes nothing.</summary>
    public abstract bool IsWatcher { get; }

    /// <summary>The plain offer that it stands for, if that is a branch of a choice.</summary>
    public abstract IChannelBranch? Branch { get; }

    /// <inheritdoc cref="IChannelBranch.Rank"/>
    public abstract long Rank { get; }

    /// <summary>Whether the step can still happen. The channel is locked.</summary>
    public abstract bool CanCommit { get; }

    public abstract void LockChannel();

    /// <returns>An action that wakes the operations finished meanwhile, to be called once no lock is held.</returns>
    public abstract Action UnlockChannel();

    /// <summary>Makes the step happen. The channel is locked, and the party's sync, if it has one, is decided.</summary>
    public abstract void Commit(Run step);
}

/// <inheritdoc/>
internal sealed class Proposal<T>(LockedChan<T> channel, Run run, Role role, T item, Func<T, bool>? accept, Wrapper? wrapper)
    : Proposal(run, wrapper)
{
    private readonly T _item = item;
    private readonly Func<T, bool>? _accept = accept;

    public Role Role => role;

    /// <summary>The waiting operation that this stands for, or null for a step of a transaction.</summary>
    public Offer<T>? Offer { get; private init; }

    /// <summary>Its place on the board, while it is posted.</summary>
    public LinkedListNode<Proposal<T>>? Node { get; set; }

    /// <summary>Later proposals on the same board have higher numbers.</summary>
    public long Number { get; set; }

    public override bool IsWatcher => role == Role.WatchReceive;

    public override IChannelBranch? Branch => Offer as IChannelBranch;

    public override long Rank => channel.Rank;

    public override bool CanCommit => !IsWithdrawn && !channel.IsCompleted;

    /// <summary>The proposal of a plain operation that is queued at the channel, whose lock is held.</summary>
    public static Proposal<T> For(LockedChan<T> channel, Offer<T> offer)
    {
        var sync = (offer as IChannelBranch)?.Sync;
        var start = new Run(new Participant(sync?.PartyId ?? Ranks.Next(), sync, Transaction: null));
        return new Proposal<T>(channel, start, offer.Role, offer.Item, offer.Accept, wrapper: null) { Offer = offer };
    }

    public override void LockChannel() => channel.Enter();

    public override Action UnlockChannel()
    {
        var finished = channel.Exit();
        return () => channel.Notify(finished);
    }

    public override void Commit(Run step)
    {
        if (!IsWatcher)
        {
            channel.MarkMessageTaken();
        }

        if (Offer is { Role: Role.Receive })
        {
            step.PutResult!();
            Offer.Item = ResultSlot<T>.Take();
        }

        if (Offer is not null)
        {
            channel.FinishOffer(Offer, Outcome.Succeeded);
        }
    }

    public void Withdraw() => channel.Withdraw(this);

    /// <summary>Pairs this with the earlier proposals on the other side, oldest first, exploring each pair before the next.</summary>
    /// <param name="search">The search that posted this proposal.</param>
    /// <param name="last">The last of those proposals that has been tried.</param>
    public void PairWithEarlier(Search search, Proposal<T>? last = null)
    {
        if (!Run.IsPossible)
        {
            return;
        }

        while ((last = channel.NextPartner(this, last)) is { } partner && search.TryCompare(Run))
        {
            if (RunSet.ForMeeting(Run, partner.Run) is { IsPossible: true } dependencies && partner.Run.IsAvailable)
            {
                search.Push(() => PairWithEarlier(search, partner));
                var (send, receive) = role == Role.Send ? (this, partner) : (partner, this);
                receive.Receive(search, send, dependencies);
                return;
            }
        }
    }

    private void Receive(Search search, Proposal<T> send, RunSet dependencies)
    {
        if (Accepts(send._item))
        {
            var (sender, receiver) = Run.StepTogether(send, this, ResultSlot<T>.PutLater(send._item), dependencies);

            // The receiver first: if it refuses the message by going on to Never, the sender's function need not run.
            search.Continue(receiver);
            search.Continue(sender);
        }
    }

    private bool Accepts(T message)
    {
        try
        {
            return _accept?.Invoke(message) != false;
        }
        catch (Exception error)
        {
            // The test belongs to the receiver: the sender that happens to run it carries on.
            if (Offer is null)
            {
                Run.Fail(error);
                return false;
            }

            using var hold = channel.Hold();
            if (!IsWithdrawn && Offer.TryClaim())
            {
                channel.FinishOffer(Offer, Outcome.Failed, error);
            }

            return false;
        }
    }
}
