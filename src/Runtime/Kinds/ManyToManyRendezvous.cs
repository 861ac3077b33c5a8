using Topology.Core;

namespace Topology.Kinds;

/// <summary>Any senders, any receivers, no buffer.</summary>
/// <remarks>
/// With no promise there is no fast path. Senders wait, receivers wait, or nobody does; only the holder of the lock
/// changes which, and every operation takes effect under it.
/// </remarks>
internal sealed class ManyToManyRendezvous<T>(Promise promise) : RendezvousChan<T>(promise);
