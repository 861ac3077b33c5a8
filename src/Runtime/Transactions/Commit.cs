using Topology.Events;

namespace Topology.Transactions;

/// <summary>Makes a set of finished runs happen, all of them or none.</summary>
/// <remarks>
/// It locks every channel that the runs use, in the order in which syncs do, so no plain operation can leave and no channel can
/// be completed. A sync can also be decided without any of those locks, by a token, a timer or another channel, so it then
/// reserves each sync, in order of party. With all of them reserved nothing can fail, and that is where the commit takes effect.
/// It takes no lock and runs no user code while it holds a reservation, so whoever waits for one is never waited for.
/// </remarks>
internal static class Commit
{
    public static void Try(RunSet finished)
    {
        var runs = finished.Runs;
        List<Run> meetings = [.. runs.SelectMany(StepsOf).Where(static step => step.Proposal is not null)];
        List<Proposal> channels = [.. meetings.Select(static step => step.Proposal!).DistinctBy(static proposal => proposal.Rank)];
        channels.Sort(static (left, right) => left.Rank.CompareTo(right.Rank));

        var locked = new Stack<Proposal>(channels.Count);
        var isCommitted = false;
        try
        {
            foreach (var channel in channels)
            {
                channel.LockChannel();
                locked.Push(channel);
            }

            isCommitted = meetings.TrueForAll(static step => step.Proposal!.CanCommit) && TryWhileLocked(finished, meetings);
        }
        finally
        {
            List<Action> notifications = [.. locked.Select(static channel => channel.UnlockChannel())];
            notifications.ForEach(static notify => notify());
        }

        // Plain operations have been woken by their channels.
        foreach (var run in isCommitted ? runs : [])
        {
            run.Party.Transaction?.Sync.Wake();
        }
    }

    private static bool TryWhileLocked(RunSet finished, List<Run> meetings)
    {
        if (meetings.Find(static step => step.Proposal!.IsWatcher) is { } watcher)
        {
            // A receive in the watcher's place would commit, which is all that the watcher asked.
            if (finished.IsPossible)
            {
                watcher.Proposal!.Commit(watcher);
            }

            return false;
        }

        if (!TryReserve([.. finished.Runs.Select(static run => run.Party.Sync).OfType<Sync>()]))
        {
            return false;
        }

        // Before any party is seen to be decided: whoever then releases these runs must know which abort actions to spare.
        foreach (var step in finished.Runs.SelectMany(StepsOf))
        {
            step.Previous!.Committed = step;
        }

        foreach (var run in finished.Runs)
        {
            run.Party.Sync?.DecideReserved(run.Party.Transaction ?? (IBranch)run.Proposal!.Branch!);
        }

        meetings.ForEach(static step => step.Proposal!.Commit(step));
        return true;
    }

    private static bool TryReserve(Sync[] syncs)
    {
        var reserved = 0;
        while (reserved < syncs.Length && syncs[reserved].TryReserve())
        {
            reserved++;
        }

        if (reserved == syncs.Length)
        {
            return true;
        }

        while (reserved > 0)
        {
            syncs[--reserved].Release();
        }

        return false;
    }

    /// <summary>The run, and each shorter run that it extends but the empty one.</summary>
    private static IEnumerable<Run> StepsOf(Run run)
    {
        for (; run.Previous is not null; run = run.Previous)
        {
            yield return run;
        }
    }
}
