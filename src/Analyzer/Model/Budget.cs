namespace Topology.Analyzer.Model;

/// <summary>
/// The steps that one creation site may cost. Steps are counted, not timed, so a verdict does not depend
/// on the machine.
/// </summary>
internal sealed class Budget(CancellationToken cancellation)
{
    public const int Steps = 1_000_000;

    private int _left = Steps;

    public void Spend(int steps = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        _left -= steps;
        if (_left < 0)
        {
            throw new BudgetExceededException();
        }
    }
}

internal sealed class BudgetExceededException : Exception;
