using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// The summary of some code. Acts, flights and counts are upper bounds and are merged by union; the sets of
/// places are lower bounds and are merged by intersection. Overlaps within the code are already reported.
/// </summary>
internal sealed record Effect
{
    private const int Several = 2;

    public static Effect None { get; } = new();

    /// <summary>All that it, or anything that it spawns, can do.</summary>
    public Set<Act> Acts { get; init; } = [];

    /// <summary>What is in flight when it ends normally.</summary>
    public Set<Flight> Flights { get; init; } = [];

    /// <summary>What it has put in flight when it throws.</summary>
    public Set<Flight> Thrown { get; init; } = [];

    /// <summary>0, 1, or 2 for more.</summary>
    public int Sends { get; init => field = Math.Min(value, Several); }

    /// <summary>0, 1, or 2 for more. Counted only when instances are merged.</summary>
    public int Creations { get; init => field = Math.Min(value, Several); }

    /// <summary>The tasks joined when it ends normally; <see cref="Place.SomeTask"/> if that is on any path.</summary>
    public Set<Place> Joined { get; init; } = [];

    /// <summary>The guards passed when it ends normally.</summary>
    public Set<Place> Passed { get; init; } = [];

    /// <summary>The tasks that are complete once the task that it returns has succeeded.</summary>
    public Set<Place> Implied { get; init; } = [];

    public Set<Touch> Touches => Acts.Select(act => act.Touch).ToSet();

    public int Size => Acts.Count + Flights.Count + Thrown.Count;

    public Effect Or(Effect other) => ReferenceEquals(this, other) ? this : new()
    {
        Acts = Acts.Union(other.Acts),
        Flights = Merge(Flights, other.Flights),
        Thrown = Merge(Thrown, other.Thrown),
        Sends = Math.Max(Sends, other.Sends),
        Creations = Math.Max(Creations, other.Creations),
        Joined = Joined.Contains(Place.SomeTask) || other.Joined.Contains(Place.SomeTask)
            ? Joined.Intersect(other.Joined).Add(Place.SomeTask)
            : Joined.Intersect(other.Joined),
        Passed = Passed.Intersect(other.Passed),
        Implied = Implied.Intersect(other.Implied),
    };

    /// <summary>Whether anything that a path knows is about the variable.</summary>
    public bool Mentions(Variable variable)
    {
        foreach (var (act, holders, _) in Flights)
        {
            if (holders.StartAt(variable) || act.Mentions(variable))
            {
                return true;
            }
        }

        return Joined.StartAt(variable) || Passed.StartAt(variable);
    }

    public Effect MapActs(Func<Act, Act> map) =>
        (this with { Acts = Acts.Map(map) }).MapFlights(flight => flight with { Act = map(flight.Act) });

    public Effect MapFlights(Func<Flight, Flight?> map) =>
        Flights.IsEmpty && Thrown.IsEmpty ? this : this with { Flights = Flights.Map(map), Thrown = Thrown.Map(map) };

    public Effect Rename(Func<Place, Place?> rename) => (this with
    {
        Acts = Acts.Map(act => act.Rename(rename)),
        Joined = Joined.Map(rename),
        Passed = Passed.Map(rename),
        Implied = Implied.Map(rename),
    }).MapFlights(flight => flight.Rename(rename));

    /// <summary>Ends the flights that these tasks hold, and casts doubt on those that they may.</summary>
    public Effect Join(Set<Place> tasks) => tasks.IsEmpty || Flights.IsEmpty ? this : this with
    {
        Flights = Flights.Map(flight => flight.Holders.Overlaps(tasks) ? null
            : flight.DoubtAfter(tasks) is { } doubt ? flight with { Act = flight.Act with { Doubt = doubt } }
            : flight),
    };

    /// <summary>The effect of running this on another control path, whose task is returned.</summary>
    /// <param name="late">The acts that can still happen once the spawn has returned.</param>
    public Effect Spawned(Set<Act> late)
    {
        // What the spawned code stores or starts happens at no known time, so only its result holds its tasks.
        static Flight Outlive(Flight flight, Set<Place> holders) => flight with { Holders = holders };
        static Place? InResult(Place holder) => holder.Rebase(Place.Returned, Place.Returned.Result);
        return new Effect
        {
            Acts = Acts,
            Sends = Sends,
            Creations = Creations,
            Implied = Joined,
            Flights =
            [
                .. late.Select(act => new Flight(act, [Place.Returned], null)),
                .. Flights.Select(flight => Outlive(flight, flight.Holders.Map(InResult))),
                .. Thrown.Select(flight => Outlive(flight, [Place.Returned.Success])),
            ],
        };
    }

    /// <summary>Unites two sets of flights, leaving out any that only has more holders than another.</summary>
    private static Set<Flight> Merge(Set<Flight> known, Set<Flight> more)
    {
        static bool Covers(Flight worse, Flight flight) =>
            worse.IsLost == flight.IsLost && worse.Holders.Count < flight.Holders.Count && worse.Holders.IsSubsetOf(flight.Holders);

        if (more.IsSubsetOf(known))
        {
            return known;
        }

        var all = known.Union(more);
        var byAct = all.ToLookup(flight => flight.Act);
        return all.Keep(flight => !byAct[flight.Act].Any(other => Covers(other, flight)));
    }
}
