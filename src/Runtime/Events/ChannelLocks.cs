namespace Topology.Events;

/// <summary>The locks of all the channels of one sync, taken in order of rank so that two syncs cannot deadlock.</summary>
internal struct ChannelLocks
{
    // The first branch on each channel, which locks it for all branches on that channel.
    private readonly IChannelBranch[] _onePerChannel;
    private int _held;

    public ChannelLocks(IBranch[] branches)
    {
        Branches = new IChannelBranch[branches.Count(static branch => branch is IChannelBranch)];
        var count = 0;
        foreach (var branch in branches)
        {
            if (branch is IChannelBranch onChannel)
            {
                Branches[count++] = onChannel;
            }
        }

        Array.Sort(Branches, static (left, right) => left.Rank.CompareTo(right.Rank));
        _onePerChannel = SharesChannel(Branches) ? [.. Branches.DistinctBy(static branch => branch.Rank)] : Branches;
    }

    public IChannelBranch[] Branches { get; }

    /// <summary>Tells each channel that checks its promise that the sync starts to use it. <see cref="LeaveSides"/> must follow.</summary>
    public readonly void EnterSides(Sync sync)
    {
        foreach (var branch in Branches)
        {
            branch.EnterSide(sync);
        }
    }

    public readonly void LeaveSides(Sync sync)
    {
        foreach (var branch in Branches)
        {
            branch.LeaveSide(sync);
        }
    }

    /// <summary>Takes the locks, and throws if an offer would break a promise. <see cref="Exit"/> must follow either way.</summary>
    public void Enter()
    {
        for (; _held < _onePerChannel.Length; _held++)
        {
            _onePerChannel[_held].Lock();
        }

        foreach (var branch in Branches)
        {
            branch.CheckPromise();
        }
    }

    public void Exit()
    {
        while (_held > 0)
        {
            _onePerChannel[--_held].Unlock();
        }

        foreach (var branch in _onePerChannel)
        {
            branch.Notify();
        }
    }

    private static bool SharesChannel(IChannelBranch[] inOrder)
    {
        for (var i = 1; i < inOrder.Length; i++)
        {
            if (inOrder[i].Rank == inOrder[i - 1].Rank)
            {
                return true;
            }
        }

        return false;
    }
}
