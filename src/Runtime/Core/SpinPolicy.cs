namespace Topology.Core;

/// <summary>Decides whether a side that is catching up with the other pauses, for a microsecond at most, to let it get ahead.</summary>
/// <remarks>
/// Each look at the other side's cursor takes its cache line away. A pause pays when the other side is streaming on another
/// core: a batch builds up, and the two stop fighting over that line and waking each other for every few messages. Otherwise
/// it is wasted, so each pause that brings no batch doubles the number of times that the side goes on without one.
/// </remarks>
internal struct SpinPolicy
{
    // A pause has paid if a Batch of messages came of it. With an AmpleLead of messages or free slots, none is needed.
    private const int Batch = 16;
    private const int AmpleLead = 256;

    private const int MostSpins = 32;
    private const int MostSkips = 1023;

    private int _skipsLeft;
    private int _skips;

    /// <param name="lead">How many messages this side can pass before it has caught up.</param>
    /// <param name="capacity">The capacity of the buffer.</param>
    public bool ShouldPause(long lead, long capacity)
    {
        if (capacity < Batch || lead >= Math.Min(capacity / 2, AmpleLead))
        {
            return false;
        }

        var skips = _skipsLeft > 0;
        _skipsLeft -= skips ? 1 : 0;
        return !skips;
    }

    /// <summary>Pauses while the other side moves on, though not for so long that it would run out of buffer.</summary>
    /// <param name="other">The other side.</param>
    /// <param name="before">Its word, as just read.</param>
    /// <param name="capacity">The capacity of the buffer.</param>
    /// <returns>Its word afterwards.</returns>
    public long Pause(ref Cursor other, long before, long capacity)
    {
        Thread.SpinWait((int)Math.Min(capacity / 4, MostSpins));
        var after = Volatile.Read(ref other.Word);
        var paid = Cursor.PositionOf(after) - Cursor.PositionOf(before) >= Math.Min(capacity / 4, Batch);
        _skipsLeft = _skips = paid ? 0 : Math.Min((2 * _skips) + 1, MostSkips);
        return after;
    }
}
