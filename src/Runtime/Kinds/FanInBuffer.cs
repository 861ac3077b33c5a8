using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, one receiver at a time, and a buffer.</summary>
/// <remarks>
/// The tail is open, busy, awaited or frozen: senders take turns at it for the length of one store, and a send takes effect
/// when its turn ends. The head is open or frozen, and the receiver alone advances it, by one compare-and-swap; by another
/// it makes the tail awaited, to wait. Within a segment, and while nobody is queued, receiving a message is wait-free;
/// sending is not lock-free.
/// </remarks>
internal sealed class FanInBuffer<T>(int capacity) : CursorBuffer<T>(capacity, Promise.SingleReceiver);
