namespace Topology.Events;

/// <summary>Decides whether a sync on foreign readers that finds no branch ready tries again for a moment before it waits.</summary>
/// <remarks>
/// Starting and cancelling waits on such readers costs a few microseconds. Polling for as long pays while their senders are busy on
/// other cores. Otherwise it is wasted, so each time that it finds nothing doubles the number of chances that are skipped.
/// Concurrent syncs may lose each other's updates, which changes only the time that they spend polling.
/// </remarks>
internal struct PollingPolicy()
{
    /// <summary>How many times one sync may try a base event again.</summary>
    public const int MostTries = 64;

    private const int MostSkips = 1023;

    // An event that is synchronised only once never polls.
    private int _skipsLeft = 1;
    private int _skips;

    public bool ShouldPoll()
    {
        var skips = _skipsLeft > 0;
        _skipsLeft -= skips ? 1 : 0;
        return !skips;
    }

    public void Record(bool paid) => _skipsLeft = _skips = paid ? 0 : Math.Min((2 * _skips) + 1, MostSkips);
}
