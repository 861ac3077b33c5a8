namespace Topology.Events;

/// <summary>The locks of all the channels of one sync, taken in order of rank so that two syncs cannot deadlock.</summary>
internal struct ChannelLocks
{
    // The first branch on each channel, which locks it for all.
    private readonly IChannelBranch[] _lockers;
    private int _entered;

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
        _lockers = SharesChannel(Branches) ? [.. Branches.DistinctBy(static branch => branch.Rank)] : Branches;
    }

    public IChannelBranch[] Branches { get; }

    /// <summary>Takes the locks, and throws if an offer would break a promise. <see cref="Exit"/> must follow either way.</summary>
    public void Enter()
    {
        foreach (var branch in Branches)
        {
            branch.EnterSide(Branches);
        }

        for (; _entered < _lockers.Length; _entered++)
        {
            _lockers[_entered].Lock();
        }

        foreach (var branch in Branches)
        {
            branch.CheckPromise();
        }
    }

    public void Exit()
    {
        while (_entered > 0)
        {
            _lockers[--_entered].Unlock();
        }

        foreach (var branch in Branches)
        {
            branch.LeaveSide(Branches);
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
