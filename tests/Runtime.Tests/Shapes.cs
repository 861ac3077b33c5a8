namespace Topology.Runtime.Tests;

/// <summary>Every kind at every sort of capacity. A test names the shapes on which it keeps the promise.</summary>
public abstract class Shapes
{
    public static TheoryData<Kind, int> All => Shape.Where(_ => true);

    public static TheoryData<Kind, int> Rendezvous => Shape.Where(shape => shape.Capacity == 0);

    public static TheoryData<Kind, int> Buffered => Shape.Where(shape => shape.Capacity > 0);

    public static TheoryData<Kind, int> Streams => Shape.Where(shape => !shape.IsOneShot);

    public static TheoryData<Kind, int> StreamsThatFill => Shape.Where(shape => shape.Fills);

    public static TheoryData<Kind, int> ManySendersThatFill => Shape.Where(shape => shape is { HasManySenders: true, Fills: true });

    public static TheoryData<Kind, int> ManyReceivers => Shape.Where(shape => shape.HasManyReceivers);

    public static TheoryData<Kind, int> SingleReceiver => Shape.Where(shape => !shape.HasManyReceivers);

    public static TheoryData<Kind, int> OneShots => Shape.Where(shape => shape.IsOneShot);

    protected virtual Chan<T> Create<T>(Kind kind, int capacity) => new Shape(kind, capacity).Create<T>();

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
