using Topology.Transactions;

namespace Topology.Events;

/// <inheritdoc cref="IBaseEvent"/>
internal abstract class BaseEvent<T> : ChanEvent<T>, IBaseEvent
{
    public abstract ITransactionStep? AsStep { get; }

    public virtual bool IsWorthPolling => false;

    /// <summary>Whether every sync must go through a <see cref="Events.Sync"/>, even if some branch is ready.</summary>
    protected virtual bool NeedsSync => false;

    /// <summary>Makes the event happen if it is ready, as a plain operation would.</summary>
    /// <returns><see cref="Step.Diverted"/> if only a <see cref="Events.Sync"/> can tell.</returns>
    public abstract Step TryHappen(out T result);

    public Step TryHappen()
    {
        var step = TryHappen(out var result);
        if (step == Step.Done)
        {
            ResultSlot<T>.Put(result);
        }

        return step;
    }

    public abstract void AddBranch(List<IBranch> branches, Wrapper? wrapper);

    private protected sealed override void AddTo(FlatEvent flat, Wrapper? wrapper) => flat.AddLeaf(this, wrapper, NeedsSync);
}
