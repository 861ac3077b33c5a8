namespace Topology.Waiting;

/// <summary>Gets continuations onto the thread pool, and saves the trip for tasks that do little but wake each other.</summary>
/// <remarks>
/// <para>
/// Queueing to the pool costs more than the rest of a rendezvous together. So a pool thread that wakes a task while it is
/// running one of our continuations may keep that task in its own relay, and run it when the current one has returned.
/// </para>
/// <para>
/// The current one might block or compute for long instead. Therefore, whenever a task is kept, the relay itself is in
/// the pool's queue or running there as a lookout. The lookout watches the thread for a few microseconds. Unless turns go
/// by faster than the pool could hand them over, it gives all kept tasks to the pool, and the thread keeps none for a while.
/// </para>
/// </remarks>
internal sealed class Relay : IThreadPoolWorkItem
{
    private const int Places = 16;

    // After this many turns, or one tick of the clock, the thread goes back to the pool, whose other work must not starve.
    private const int TurnsInARow = 1024;
    private const int TurnsBetweenClockReadings = 8;

    // A spin takes some 30 ns, so a turn counts as brisk below some 600 ns.
    private const int SpinsInAWatch = 160;
    private const int BriskTurnsInAWatch = 8;

    private const int ShortestRest = 64;
    private const int LongestRest = 8192;

    [ThreadStatic]
    private static Relay? _current;

    // The owning thread fills these in rotation. A task belongs to whoever swaps it out.
    private readonly Place[] _kept = new Place[Places];
    private int _hasLookout;
    private bool _wasSlow;

    // Written only by the owning thread.
    private bool _isRunning;
    private int _turns;
    private int _oldest;
    private int _newest;
    private int _restLeft = ShortestRest;
    private int _nextRest = ShortestRest;

    /// <summary>Has a continuation run on a pool thread, never within this call.</summary>
    public static void Queue(Continuation task)
    {
        if (_current?.TryKeep(task) != true)
        {
            ToPool(task);
        }
    }

    /// <summary>Runs a continuation that the pool has dequeued, and then those that are kept meanwhile.</summary>
    public static void Run(Continuation first) => (_current ??= new Relay()).RunFrom(first);

    /// <summary>The lookout.</summary>
    void IThreadPoolWorkItem.Execute()
    {
        if (Volatile.Read(ref _isRunning))
        {
            var turns = Volatile.Read(ref _turns);
            Thread.SpinWait(SpinsInAWatch);
            if (Volatile.Read(ref _turns) - turns >= BriskTurnsInAWatch)
            {
                ToPool(this);
                return;
            }

            Volatile.Write(ref _wasSlow, Volatile.Read(ref _isRunning));
        }

        // In this order: a task kept from now on is either seen below or calls for a new lookout.
        Interlocked.Exchange(ref _hasLookout, 0);
        HandOverAll();
    }

    // The shared queue, as for the built-in channels: a thread's own is served newest first, which can starve the rest.
    private static void ToPool(IThreadPoolWorkItem item) => ThreadPool.UnsafeQueueUserWorkItem(item, preferLocal: false);

    private void RunFrom(Continuation task)
    {
        var cleanContext = ExecutionContext.Capture();
        Volatile.Write(ref _isRunning, true);
        task.Run();
        if (_oldest != _newest && !TryRunKept(cleanContext))
        {
            _oldest = _newest;
            HandOverAll();
        }

        Volatile.Write(ref _isRunning, false);
    }

    /// <returns>False if the pool must have its thread back while tasks are still kept.</returns>
    private bool TryRunKept(ExecutionContext? cleanContext)
    {
        var tick = Environment.TickCount;
        for (var turn = 1; _oldest != _newest; turn++)
        {
            if (turn == TurnsInARow)
            {
                _nextRest = ShortestRest;
                return false;
            }

            // A context that a continuation left on the thread must not reach the next, and only the pool can reset it.
            if ((turn % TurnsBetweenClockReadings == 0 && Environment.TickCount != tick)
                || SynchronizationContext.Current is not null
                || ExecutionContext.Capture() != cleanContext)
            {
                return false;
            }

            Volatile.Write(ref _turns, _turns + 1);
            Interlocked.Exchange(ref _kept[_oldest++ & (Places - 1)].Task, null)?.Run();
        }

        return true;
    }

    private bool TryKeep(Continuation task)
    {
        if (!_isRunning || _newest - _oldest == Places || IsResting())
        {
            return false;
        }

        Interlocked.Exchange(ref _kept[_newest++ & (Places - 1)].Task, task);
        if (Volatile.Read(ref _hasLookout) == 0)
        {
            Volatile.Write(ref _hasLookout, 1);
            ToPool(this);
        }

        return true;
    }

    private bool IsResting()
    {
        if (Volatile.Read(ref _wasSlow))
        {
            Volatile.Write(ref _wasSlow, false);
            _restLeft = _nextRest;
            _nextRest = Math.Min(2 * _nextRest, LongestRest);
        }

        return _restLeft > 0 && --_restLeft >= 0;
    }

    private void HandOverAll()
    {
        foreach (ref var place in _kept.AsSpan())
        {
            if (Volatile.Read(ref place.Task) is not null && Interlocked.Exchange(ref place.Task, null) is { } task)
            {
                ToPool(task);
            }
        }
    }

    private struct Place
    {
        public Continuation? Task;
    }
}
