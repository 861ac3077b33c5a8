namespace Topology.Core;

/// <summary>Decides whether a side that finds the buffer full or empty pauses for about a microsecond before it parks.</summary>
/// <remarks>
/// The pause pays when the other side is streaming on another core: a batch builds up, and the two stop fighting over one
/// cache line and waking each other for every few messages. Otherwise it is wasted, so each pause that brings no batch
/// doubles the number of times that the side parks at once. The members of a side share this without locking: it is a hint.
/// </remarks>
internal struct Patience
{
    /// <summary>The fewest messages that make a pause worth its time.</summary>
    public const int Batch = 16;

    private const int Spins = 40;
    private const int MostSkips = 1023;

    private int _skipsLeft;
    private int _skips;

    /// <summary>Pauses, if that has paid lately, while the side whose cursor has <paramref name="word"/> moves on.</summary>
    public bool TryPause(ref long word)
    {
        if (_skipsLeft > 0)
        {
            _skipsLeft--;
            return false;
        }

        var before = Cursor.PositionOf(Volatile.Read(ref word));
        Thread.SpinWait(Spins);
        var moved = Cursor.PositionOf(Volatile.Read(ref word)) - before;
        _skipsLeft = _skips = moved >= Batch ? 0 : Math.Min((2 * _skips) + 1, MostSkips);
        return true;
    }
}
