namespace Topology.Running.Tests.Recording;

/// <summary>Counts the operations on one side of one channel, and notes whether two were ever in flight together.</summary>
/// <param name="gate">What each asynchronous send and receive waits for first. One that never completes keeps them all in flight.</param>
internal sealed class SideCounter(Task gate)
{
    /// <summary>
    /// An operation that ends at once is rarely caught beside another, so the first few wait a moment for company.
    /// That orders nothing: it can only show more of the overlaps that the program allows.
    /// </summary>
    private const int LingeringOperations = 3;

    private static readonly TimeSpan s_linger = TimeSpan.FromMilliseconds(40);

    private readonly object _lock = new();
    private int _inFlight;

    public Task Gate => gate;

    public int Operations { get; private set; }

    public int Messages { get; private set; }

    public bool Overlapped { get; private set; }

    public IDisposable Start(bool carriesMessage)
    {
        lock (_lock)
        {
            Operations++;
            Messages += carriesMessage ? 1 : 0;
            Overlapped |= ++_inFlight > 1;
            Monitor.PulseAll(_lock);
            if (!Overlapped && Operations <= LingeringOperations && gate.IsCompleted)
            {
                Monitor.Wait(_lock, s_linger);
            }
        }

        return new Operation(this);
    }

    private sealed class Operation(SideCounter side) : IDisposable
    {
        public void Dispose()
        {
            lock (side._lock)
            {
                side._inFlight--;
            }
        }
    }
}
