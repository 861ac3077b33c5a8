namespace Topology.Core;

/// <summary>Waits for another thread to leave a short section, ever more politely in case it has lost its core.</summary>
internal struct Backoff
{
    private const int PausesBeforeSleeping = 100;

    private SpinWait _spinner;

    public void Pause() => _spinner.SpinOnce(PausesBeforeSleeping);
}
