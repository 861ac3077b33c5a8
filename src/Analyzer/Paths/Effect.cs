using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// The summary of some code. OnPaths, flights and counts are upper bounds and are merged by union; the sets of
/// places are lower bounds and are merged by intersection. Overlaps within the code are already reported.
/// </summary>
internal sealed record Effect
{
    private const int Several = 2;

    public static Effect None { get; } = new();

    /// <summary>All that it, or anything that it spawns, can do.</summary>
    public Set<PathOperation> OnPaths { get; init; } = [];

    /// <summary>What is in flight when it ends normally.</summary>
    public Set<PendingOperation> Pending { get; init; } = [];

    /// <summary>What it has put in flight when it throws.</summary>
    public Set<PendingOperation> Thrown { get; init; } = [];

    /// <summary>0, 1, or 2 for more.</summary>
    public int Sends { get; init => field = Math.Min(value, Several); }

    /// <summary>0, 1, or 2 for more. Counted only when instances are merged.</summary>
    public int Creations { get; init => field = Math.Min(value, Several); }

    /// <summary>The tasks joined when it ends normally; <see cref="AccessPath.SomeTask"/> if that is on any path.</summary>
    public Set<AccessPath> Joined { get; init; } = [];

    /// <summary>The guards passed when it ends normally.</summary>
    public Set<AccessPath> Passed { get; init; } = [];

    /// <summary>The tasks that are complete once the task that it returns has succeeded.</summary>
    public Set<AccessPath> Implied { get; init; } = [];

    public Set<ChannelOperation> Operations => OnPaths.Select(act => act.Operation).ToSet();

    public int Size => OnPaths.Count + Pending.Count + Thrown.Count;

    public Effect Or(Effect other) => ReferenceEquals(this, other) ? this : new()
    {
        OnPaths = OnPaths.Union(other.OnPaths),
        Pending = Merge(Pending, other.Pending),
        Thrown = Merge(Thrown, other.Thrown),
        Sends = Math.Max(Sends, other.Sends),
        Creations = Math.Max(Creations, other.Creations),
        Joined = Joined.Contains(AccessPath.SomeTask) || other.Joined.Contains(AccessPath.SomeTask)
            ? Joined.Intersect(other.Joined).Add(AccessPath.SomeTask)
            : Joined.Intersect(other.Joined),
        Passed = Passed.Intersect(other.Passed),
        Implied = Implied.Intersect(other.Implied),
    };

    /// <summary>Whether anything that a path knows is about the variable.</summary>
    public bool Mentions(Variable variable)
    {
        foreach (var (act, holders, _) in Pending)
        {
            if (holders.StartAt(variable) || act.Mentions(variable))
            {
                return true;
            }
        }

        return Joined.StartAt(variable) || Passed.StartAt(variable);
    }

    public Effect MapOperations(Func<PathOperation, PathOperation> map) =>
        (this with { OnPaths = OnPaths.Map(map) }).MapPending(flight => flight with { Started = map(flight.Started) });

    public Effect MapPending(Func<PendingOperation, PendingOperation?> map) =>
        Pending.IsEmpty && Thrown.IsEmpty ? this : this with { Pending = Pending.Map(map), Thrown = Thrown.Map(map) };

    public Effect Rename(Func<AccessPath, AccessPath?> rename) => (this with
    {
        OnPaths = OnPaths.Map(act => act.Rename(rename)),
        Joined = Joined.Map(rename),
        Passed = Passed.Map(rename),
        Implied = Implied.Map(rename),
    }).MapPending(flight => flight.Rename(rename));

    /// <summary>Ends the flights that these tasks hold, and casts doubt on those that they may.</summary>
    public Effect Join(Set<AccessPath> tasks) => tasks.IsEmpty || Pending.IsEmpty ? this : this with
    {
        Pending = Pending.Map(flight => flight.Holders.Overlaps(tasks) ? null
            : flight.DoubtAfter(tasks) is { } doubt ? flight with { Started = flight.Started with { Doubt = doubt } }
            : flight),
    };

    /// <summary>The effect of running this on another control path, whose task is returned.</summary>
    /// <param name="late">The acts that can still happen once the spawn has returned.</param>
    public Effect Spawned(Set<PathOperation> late)
    {
        // What the spawned code stores or starts happens at no known time, so only its result holds its tasks.
        static PendingOperation Outlive(PendingOperation flight, Set<AccessPath> holders) => flight with { Holders = holders };
        static AccessPath? InResult(AccessPath holder) => holder.Rebase(AccessPath.Returned, AccessPath.Returned.Result);
        return new Effect
        {
            OnPaths = OnPaths,
            Sends = Sends,
            Creations = Creations,
            Implied = Joined,
            Pending =
            [
                .. late.Select(act => new PendingOperation(act, [AccessPath.Returned], null)),
                .. Pending.Select(flight => Outlive(flight, flight.Holders.Map(InResult))),
                .. Thrown.Select(flight => Outlive(flight, [AccessPath.Returned.Success])),
            ],
        };
    }

    /// <summary>Unites two sets of flights, leaving out any that only has more holders than another.</summary>
    private static Set<PendingOperation> Merge(Set<PendingOperation> known, Set<PendingOperation> more)
    {
        static bool Covers(PendingOperation worse, PendingOperation flight) =>
            worse.IsLost == flight.IsLost && worse.Holders.Count < flight.Holders.Count && worse.Holders.IsSubsetOf(flight.Holders);

        if (more.IsSubsetOf(known))
        {
            return known;
        }

        var all = known.Union(more);
        var byAct = all.ToLookup(flight => flight.Started);
        return all.Keep(flight => !byAct[flight.Started].Any(other => Covers(other, flight)));
    }
}
