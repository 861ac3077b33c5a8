using Topology.Core;

namespace Topology.Events;

// A commit must decide several syncs or none, so it first reserves each. Whoever else wants to decide a reserved sync waits the
// few instructions until the commit has decided or released it.
internal sealed partial class Sync
{
    private static readonly object Reserved = new();

    private long _partyId;

    /// <summary>Tells a search which offers and runs belong to the same sync.</summary>
    public long PartyId => Ranks.Of(ref _partyId);

    public bool IsDecided => Volatile.Read(ref _state) is { } state && state != Paused && state != Reserved;

    /// <summary>Reserves the sync, if it is waiting. <see cref="DecideReserved"/> or <see cref="Release"/> must follow.</summary>
    public bool TryReserve() => TryClaimOnceReleased(Reserved);

    public void DecideReserved(IBranch chosen) => Volatile.Write(ref _state, chosen);

    public void Release() => Volatile.Write(ref _state, null);

    private bool TryClaimOnceReleased(object decision)
    {
        var backoff = default(Backoff);
        object? state;
        while ((state = Interlocked.CompareExchange(ref _state, decision, null)) == Reserved)
        {
            backoff.Pause();
        }

        return state is null;
    }
}
