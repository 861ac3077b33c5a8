namespace Topology.Core;

/// <summary>Waits for another thread to leave a short section, ever more politely in case it has lost its core.</summary>
internal struct Backoff
{
    private const int PausesBeforeSleeping = 100;

    private SpinWait _spinner;

    public void Pause()
    {
        try
        {
            _spinner.SpinOnce(PausesBeforeSleeping);
        }
        catch (ThreadInterruptedException)
        {
            // The caller may hold a lock or be half way through an operation, so the interruption waits for a real wait.
            Thread.CurrentThread.Interrupt();
        }
    }
}
