namespace Topology.Analyzer.Model;

/// <summary>
/// The steps that one creation site may cost. Steps are counted, not timed, so a verdict does not depend
/// on the machine.
/// </summary>
internal sealed class Budget(CancellationToken cancellation)
{
    public const int Steps = 1_000_000;

    /// <summary>What is left to spend once no proof is possible, and only evidence can still be found.</summary>
    private const int StepsForEvidence = 50_000;

    private int _left = Steps;

    public Budget Another() => new(cancellation);

    public void GiveUpProof() => _left = Math.Min(_left, StepsForEvidence);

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
