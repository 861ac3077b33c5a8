namespace Topology.Core;

/// <summary>Waits for another thread to leave a short section: spins, then yields, then sleeps, in case it has lost its core.</summary>
internal struct Backoff
{
    // Half a microsecond at the least, in which the other thread does many operations while the cache line stays with it.
    private const int FewestSpins = 16;
    private const int PausesBeforeSleeping = 100;

    private SpinWait _spinner;

    public void Pause()
    {
        Thread.SpinWait(FewestSpins);
        try
        {
            _spinner.SpinOnce(PausesBeforeSleeping);
        }
        catch (ThreadInterruptedException)
        {
            // The caller may hold a lock or be half way through an operation, so leave the interruption to its next blocking call.
            Thread.CurrentThread.Interrupt();
        }
    }
}
