using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>An act that may still be running, or be yet to start.</summary>
/// <param name="Holders">Joining any one of these tasks ends it.</param>
/// <param name="Spawn">One place where its control path parted from the present one.</param>
internal sealed record Flight(Act Act, Set<Place> Holders, Node? Spawn)
{
    /// <summary>Its task went where it was not followed, so any join may be the one that ends it.</summary>
    public bool IsLost { get; init; }

    /// <summary>Why it may be over once these tasks are joined.</summary>
    public Reason? DoubtAfter(Set<Place> joined) => Act.Doubt ?? (!(IsLost || Act.IsSignalled) || !joined.Contains(Place.SomeTask) ? null :
        new Reason("the task that uses it may be waited for in a way that is not followed; single if it is joined before the next use",
            (Spawn ?? Act.Touch.Node).Location));

    /// <summary>The same, once the task that a call returned has been dropped.</summary>
    public Flight WithoutReturned() => this with { Holders = Holders.Keep(holder => !holder.IsInReturned) };

    public bool Equals(Flight? other) =>
        other is not null && IsLost == other.IsLost && Holders.Equals(other.Holders) && Act.Equals(other.Act);

    public override int GetHashCode() => Act.GetHashCode() + Hash.Spread(Holders.GetHashCode());

    public Flight Rename(Func<Place, Place?> rename) => this with { Act = Act.Rename(rename), Holders = Holders.Map(rename) };
}
