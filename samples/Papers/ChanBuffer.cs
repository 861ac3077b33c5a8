using Topology;

namespace Papers;

/// <summary>The equivalent of every buffer here: capacity 0 has no place, 1 has one, and <see cref="Chan.Unbounded"/> is a queue.</summary>
/// <remarks>Unlike the monitors, it serves those who wait in the order in which they came.</remarks>
public sealed class ChanBuffer<T>(int capacity) : IBuffer<T>
{
    private readonly Chan<T> _channel = Chan.Create<T>(capacity);

    public void Put(T value) => _channel.Send(value);

    public T Take() => _channel.Receive();
}
