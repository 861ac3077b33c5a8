namespace Topology.Events;

/// <summary>One point at which a sync can commit.</summary>
internal interface IBranch
{
    /// <summary>The innermost wrapper around this branch.</summary>
    Scope? Scope { get; }

    /// <summary>Makes the branch happen if it is ready. The sync holds the locks of all its channels.</summary>
    bool TryCommit();

    /// <summary>Arranges to decide the sync when the branch becomes ready.</summary>
    void Register(Sync sync);

    /// <summary>Undoes <see cref="Register"/>, if it was called. The sync has been decided.</summary>
    void Unregister();

    /// <summary>What the branch yields or throws, having been chosen.</summary>
    object? TakeResult();
}

/// <summary>A branch on a channel. It registers under the channel's lock; other branches register outside all locks.</summary>
internal interface IChannelBranch : IBranch
{
    /// <summary>The channel's place in the order of locking. Branches on one channel have the same rank.</summary>
    long Rank { get; }

    void EnterSide(object caller);

    void LeaveSide(object caller);

    void Lock();

    void CheckPromise();

    void Unlock();

    /// <summary>Wakes the operations that were finished while this branch held the lock.</summary>
    void Notify();
}
