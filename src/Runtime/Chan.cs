using Topology.Core;
using Topology.Kinds;

namespace Topology;

/// <summary>Creates channels. Each factory but <see cref="Create{T}(int)"/> takes a promise about how the channel is used.</summary>
/// <remarks>
/// A side is <em>single</em> when its operations are never in flight together; they may come from different threads,
/// one after another. A program that keeps the promise cannot tell the kinds apart, except by their speed.
/// </remarks>
public static class Chan
{
    /// <summary>The capacity of a channel whose sends never wait.</summary>
    public const int Unbounded = int.MaxValue;

    private static readonly bool CheckPromises = AppContext.TryGetSwitch("Topology.CheckPromises", out var enabled) && enabled;

    /// <summary>Creates a channel for any number of senders and receivers.</summary>
    /// <param name="capacity">How many messages it buffers. With 0, a send completes when its message is taken.</param>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="capacity"/> is negative.</exception>
    public static Chan<T> Create<T>(int capacity = 0) =>
        IsRendezvous(capacity) ? new ManyToManyRendezvous<T>(Promise.None) : new ManyToManyBuffer<T>(capacity, Promise.None);

    /// <summary>Creates a channel whose receives are never in flight together.</summary>
    /// <inheritdoc cref="Create{T}(int)"/>
    public static Chan<T> CreateFanIn<T>(int capacity = 0) =>
        Checked<T>(IsRendezvous(capacity) ? new FanInRendezvous<T>() : new FanInBuffer<T>(capacity));

    /// <summary>Creates a channel whose sends are never in flight together.</summary>
    /// <inheritdoc cref="Create{T}(int)"/>
    public static Chan<T> CreateFanOut<T>(int capacity = 0) =>
        Checked<T>(IsRendezvous(capacity) ? new FanOutRendezvous<T>() : new FanOutBuffer<T>(capacity));

    /// <summary>Creates a channel on which neither two sends nor two receives are ever in flight together.</summary>
    /// <inheritdoc cref="Create{T}(int)"/>
    public static Chan<T> CreateOneToOne<T>(int capacity = 0) =>
        Checked<T>(IsRendezvous(capacity) ? new OneToOneRendezvous<T>() : new OneToOneBuffer<T>(capacity));

    /// <summary>Creates a channel on which at most one send is ever attempted.</summary>
    /// <inheritdoc cref="Create{T}(int)"/>
    public static Chan<T> CreateOneShot<T>(int capacity = 0) =>
        Checked(new OneShot<T>(IsRendezvous(capacity) ? 0 : capacity, Promise.OneSend));

    /// <summary>Creates a channel on which at most one send is ever attempted, and whose receives are never in flight together.</summary>
    /// <inheritdoc cref="Create{T}(int)"/>
    public static Chan<T> CreateOneShotToOne<T>(int capacity = 0) =>
        Checked(new OneShot<T>(IsRendezvous(capacity) ? 0 : capacity, Promise.OneSend | Promise.SingleReceiver));

    private static bool IsRendezvous(int capacity)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(capacity);
        return capacity == 0;
    }

    private static Chan<T> Checked<T>(Chan<T> channel) => CheckPromises ? new CheckedChan<T>(channel) : channel;
}
