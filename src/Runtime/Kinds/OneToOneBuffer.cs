using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender and one receiver at a time, and a buffer.</summary>
/// <remarks>
/// The sender alone advances an open tail and the receiver alone an open head, each by one compare-and-swap, at which the
/// operation takes effect. To wait, the receiver makes the tail awaited, and the sender then makes it busy while it takes
/// the waiter. The holder of the lock freezes both. Within a segment, and while nobody waits, both sides are wait-free.
/// </remarks>
internal sealed class OneToOneBuffer<T>(int capacity) : CursorBuffer<T>(capacity, Promise.SingleSender | Promise.SingleReceiver);
