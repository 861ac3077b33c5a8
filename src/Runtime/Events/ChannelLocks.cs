namespace Topology.Events;

/// <summary>The locks of all the channels of one sync, taken in order of rank so that two syncs cannot deadlock.</summary>
internal struct ChannelLocks(IBranch[] branches) : IDisposable
{
    private readonly List<IChannelBranch> _branches = InOrderOfRank(branches);
    private int _entered;

    public readonly List<IChannelBranch> Branches => _branches;

    /// <summary>Takes the locks, and throws if an offer would break its channel's promise.</summary>
    public void Enter()
    {
        foreach (var branch in _branches)
        {
            branch.EnterSide(_branches);
        }

        for (; _entered < _branches.Count; _entered++)
        {
            if (IsFirstOnItsChannel(_entered))
            {
                _branches[_entered].Lock();
            }
        }

        foreach (var branch in _branches)
        {
            branch.CheckPromise();
        }
    }

    public readonly void Dispose()
    {
        for (var i = 0; i < _entered; i++)
        {
            if (IsFirstOnItsChannel(i))
            {
                _branches[i].Unlock();
            }
        }

        foreach (var branch in _branches)
        {
            branch.LeaveSide(_branches);
            branch.Notify();
        }
    }

    private static List<IChannelBranch> InOrderOfRank(IBranch[] branches)
    {
        var onChannels = new List<IChannelBranch>(branches.Length);
        foreach (var branch in branches)
        {
            if (branch is IChannelBranch onChannel)
            {
                onChannels.Add(onChannel);
            }
        }

        onChannels.Sort(static (left, right) => left.Rank.CompareTo(right.Rank));
        return onChannels;
    }

    private readonly bool IsFirstOnItsChannel(int index) => index == 0 || _branches[index].Rank != _branches[index - 1].Rank;
}
