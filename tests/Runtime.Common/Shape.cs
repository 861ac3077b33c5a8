namespace Topology.Runtime;

public enum Kind
{
    ManyToMany,
    FanIn,
    FanOut,
    OneToOne,
    OneShot,
    OneShotToOne,
}

/// <summary>A kind of channel at a capacity.</summary>
internal readonly record struct Shape(Kind Kind, int Capacity)
{
    /// <summary>Every kind as a rendezvous, with one place, with several, and without bound.</summary>
    public static readonly Shape[] All =
        [.. from kind in Enum.GetValues<Kind>() from capacity in (int[])[0, 1, 2, Chan.Unbounded] select new Shape(kind, capacity)];

    public bool IsOneShot => Kind is Kind.OneShot or Kind.OneShotToOne;

    public bool HasManySenders => Kind is Kind.ManyToMany or Kind.FanIn;

    public bool HasManyReceivers => Kind is Kind.ManyToMany or Kind.FanOut or Kind.OneShot;

    public bool Fills => !IsOneShot && Capacity != Chan.Unbounded;

    public static TheoryData<Kind, int> Where(Func<Shape, bool> applies)
    {
        var rows = new TheoryData<Kind, int>();
        foreach (var (kind, capacity) in All.Where(applies))
        {
            rows.Add(kind, capacity);
        }

        return rows;
    }

    public Chan<T> Create<T>() => Kind switch
    {
        Kind.FanIn => Chan.CreateFanIn<T>(Capacity),
        Kind.FanOut => Chan.CreateFanOut<T>(Capacity),
        Kind.OneToOne => Chan.CreateOneToOne<T>(Capacity),
        Kind.OneShot => Chan.CreateOneShot<T>(Capacity),
        Kind.OneShotToOne => Chan.CreateOneShotToOne<T>(Capacity),
        _ => Chan.Create<T>(Capacity),
    };

    public override string ToString() => $"{Kind}({Capacity})";
}
