using Topology.Core;

namespace Topology.Kinds;

/// <summary>One sender at a time, any receivers, and a buffer.</summary>
/// <remarks>
/// The tail is open or frozen, and the sender alone advances it, by one compare-and-swap. The head is open, busy or
/// frozen: receivers take turns at it for the length of one load, and a receive takes effect when its turn ends. Within a
/// segment, and while nobody waits, sending into free room is wait-free; receiving is not lock-free.
/// </remarks>
internal sealed class FanOutBuffer<T>(int capacity) : CursorBuffer<T>(capacity, Promise.SingleSender);
