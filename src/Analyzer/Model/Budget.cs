namespace Topology.Analyzer.Model;

/// <summary>What one attempt at a creation site may cost. Steps are counted, not timed, so no verdict depends on the machine.</summary>
internal sealed class Budget(int steps, CancellationToken cancellation)
{
    /// <summary>For the flow that follows every object. If that takes more, a shallow one is tried.</summary>
    public const int Deep = 15_000;

    public const int Full = 1_000_000;

    /// <summary>How many variables one value is traced through, to where it was made or to where it is used.</summary>
    public const int TracedVariables = 2_000;

    /// <summary>What is left to spend once no proof is possible, and only evidence can still be found.</summary>
    private const int ForEvidence = 20_000;

    private readonly int _steps = steps;
    private int _left = steps;

    /// <summary>Whether the exception says that the steps, or the stack, ran out.</summary>
    public static bool RanOut(Exception error) => error is BudgetExceededException or InsufficientExecutionStackException;

    public Budget Another() => new(_steps, cancellation);

    public void GiveUpProof() => _left = Math.Min(_left, ForEvidence);

    public void Spend(int count = 1)
    {
        cancellation.ThrowIfCancellationRequested();
        _left -= count;
        if (_left < 0)
        {
            throw new BudgetExceededException();
        }
    }
}

internal sealed class BudgetExceededException : Exception;
