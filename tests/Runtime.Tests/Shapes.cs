namespace Topology.Runtime.Tests;

public enum Kind
{
    ManyToMany,
    FanIn,
    FanOut,
    OneToOne,
    OneShot,
    OneShotToOne,
}

/// <summary>Every kind at every sort of capacity. A test names the shapes on which it keeps the promise.</summary>
public abstract class Shapes
{
    private static readonly int[] Capacities = [0, 1, 3, Chan.Unbounded];

    public static TheoryData<Kind, int> All => Where((_, _) => true);

    public static TheoryData<Kind, int> Rendezvous => Where((_, capacity) => capacity == 0);

    public static TheoryData<Kind, int> Buffered => Where((_, capacity) => capacity > 0);

    public static TheoryData<Kind, int> Streams => Where((kind, _) => !IsOneShot(kind));

    public static TheoryData<Kind, int> BufferedStreams => Where((kind, capacity) => !IsOneShot(kind) && capacity > 0);

    public static TheoryData<Kind, int> StreamsThatFill => Where((kind, capacity) => !IsOneShot(kind) && capacity != Chan.Unbounded);

    public static TheoryData<Kind, int> ManySendersThatFill => Where((kind, capacity) => HasManySenders(kind) && capacity != Chan.Unbounded);

    public static TheoryData<Kind, int> ManyReceivers => Where((kind, _) => HasManyReceivers(kind));

    public static TheoryData<Kind, int> SingleReceiver => Where((kind, _) => !HasManyReceivers(kind));

    public static TheoryData<Kind, int> OneShots => Where((kind, _) => IsOneShot(kind));

    protected static TheoryData<Kind, int> Where(Func<Kind, int, bool> applies)
    {
        var shapes = new TheoryData<Kind, int>();
        foreach (var kind in Enum.GetValues<Kind>())
        {
            foreach (var capacity in Capacities.Where(capacity => applies(kind, capacity)))
            {
                shapes.Add(kind, capacity);
            }
        }

        return shapes;
    }

    protected static bool IsOneShot(Kind kind) => kind is Kind.OneShot or Kind.OneShotToOne;

    protected static bool HasManySenders(Kind kind) => kind is Kind.ManyToMany or Kind.FanIn;

    protected static bool HasManyReceivers(Kind kind) => kind is Kind.ManyToMany or Kind.FanOut or Kind.OneShot;

    protected virtual Chan<T> Create<T>(Kind kind, int capacity) => kind switch
    {
        Kind.ManyToMany => Chan.Create<T>(capacity),
        Kind.FanIn => Chan.CreateFanIn<T>(capacity),
        Kind.FanOut => Chan.CreateFanOut<T>(capacity),
        Kind.OneToOne => Chan.CreateOneToOne<T>(capacity),
        Kind.OneShot => Chan.CreateOneShot<T>(capacity),
        _ => Chan.CreateOneShotToOne<T>(capacity),
    };

    /// <summary>A channel that holds 0, 1, 2 and so on, and has no room for more.</summary>
    protected Chan<int> CreateFull(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        for (var i = 0; i < capacity; i++)
        {
            Assert.True(channel.TrySend(i));
        }

        return channel;
    }
}
