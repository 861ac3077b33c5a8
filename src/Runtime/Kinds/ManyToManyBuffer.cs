using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, any receivers, and a buffer.</summary>
/// <remarks>The state is two positions and the queues. Only the holder of the lock changes it, and every operation takes effect under it.</remarks>
internal sealed class ManyToManyBuffer<T>(int capacity, Promise promise) : BufferedChan<T>(capacity, promise)
{
    protected override long Tail { get; set; }

    protected override long Head { get; set; }
}
