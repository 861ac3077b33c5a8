using System.Runtime.ExceptionServices;
using Topology.Core;
using Topology.Waiting;

namespace Topology.Events;

/// <summary>A send or a receive.</summary>
internal sealed class ChannelEvent<T>(Chan<T> channel, Role role, T item, Func<T, bool>? accept) : ChanEvent<T>, IBaseEvent
{
    public Step TryHappen(out object? result)
    {
        var value = item;
        var step = role == Role.Send ? channel.SendFast(value) : channel.ReceiveFast(out value);
        if (step == Step.Diverted)
        {
            var happened = role == Role.Send ? channel.TrySendSlow(value) : channel.TryReceiveSlow(out value);

            // A failed try does not tell a closed channel, which is ready, from an empty one.
            step = happened ? Step.Done : channel.Locked.IsCompleted ? Step.Diverted : Step.NotReady;
        }

        result = step == Step.Done ? value : null;
        return step;
    }

    public IBranch CreateBranch(Scope? scope) => new Branch(channel, role, scope) { Item = item, Accept = accept };

    // A checked channel must hear of every offer, also when another branch is ready.
    private protected override void Expand(Expansion expansion, Scope? scope) =>
        expansion.AddLeaf(this, scope, needsSync: accept is not null || channel is CheckedChan<T>);

    private sealed class Branch(Chan<T> channel, Role role, Scope? scope) : Offer<T>(role), IChannelBranch
    {
        private readonly LockedChan<T> _locked = channel.Locked;
        private Sync? _sync;
        private bool _isClaimed;
        private Offer<T>? _finished;

        public Scope? Scope => scope;

        public long Rank => _locked.Rank;

        public override bool IsLive => !_sync!.IsDecided;

        public override bool TryClaim() => _isClaimed = _sync!.TryClaim(this);

        public override void Wake() => _sync!.Wake();

        public void EnterSide(object caller) => channel.EnterSide(Role, caller);

        public void LeaveSide(object caller) => channel.LeaveSide(Role, caller);

        public void Lock() => _locked.Enter();

        public void CheckPromise() => _locked.CheckPromise(Role);

        public void Unlock() => _finished = _locked.Exit();

        public void Notify()
        {
            var finished = _finished;
            _finished = null;
            _locked.Notify(finished);
        }

        public bool TryCommit() => _locked.TryCommit(this);

        public void Register(Sync sync)
        {
            _sync = sync;
            _locked.Enqueue(this);
        }

        public void Unregister()
        {
            // Whoever claims an offer also removes it; every other offer is still queued.
            if (_sync is not null && !_isClaimed)
            {
                _locked.Withdraw(this);
            }

            (_sync, _isClaimed) = (null, false);
        }

        public object? TakeResult()
        {
            if (Outcome != Outcome.Succeeded)
            {
                ExceptionDispatchInfo.Throw(Failure());
            }

            var result = Item;
            if (Role == Role.Receive)
            {
                Item = default!;
            }

            return result;
        }
    }
}
