namespace Topology.Transactions;

/// <summary>Runs that can happen together, one for each party. It is immutable.</summary>
/// <remarks>
/// It works like a vector clock. A run that met a partner depends on that partner's run up to the meeting, and on all that this
/// run depends on. Only the longest run of each party is kept, since it implies the shorter ones.
/// </remarks>
internal sealed class RunSet
{
    public static readonly RunSet Empty = new([]);

    // In order of party.
    private readonly Run[] _runs;

    private RunSet(Run[] runs) => _runs = runs;

    public IReadOnlyList<Run> Runs => _runs;

    /// <summary>Whether the runs could still be committed. Two watchers cannot be: each will go on to a separate <c>TryRead</c>.</summary>
    public bool IsPossible
    {
        get
        {
            var watchers = 0;
            foreach (var run in _runs)
            {
                if (!run.IsAvailable || (run.Proposal is { IsWatcher: true } && ++watchers > 1))
                {
                    return false;
                }
            }

            return true;
        }
    }

    /// <summary>What two runs depend on, if they can take their next step with each other; otherwise null.</summary>
    public static RunSet? ForMeeting(Run left, Run right) =>
        left.Party.Id == right.Party.Id || left.Dependencies.IsPast(right) || right.Dependencies.IsPast(left)
            ? null
            : left.Dependencies.Union(right.Dependencies);

    /// <summary>This set with <paramref name="run"/> in place of any other run of its party.</summary>
    public RunSet With(Run run)
    {
        var index = IndexOf(run.Party.Id);
        var (before, after) = index < 0 ? (~index, ~index) : (index, index + 1);
        return new RunSet([.. _runs.AsSpan(0, before), run, .. _runs.AsSpan(after)]);
    }

    /// <summary>The runs of both sets, or null if they need some party to take two different paths.</summary>
    public RunSet? Union(RunSet other)
    {
        if (_runs.Length == 0 || other._runs.Length == 0 || this == other)
        {
            return _runs.Length == 0 ? other : this;
        }

        var union = new List<Run>(Math.Max(_runs.Length, other._runs.Length));
        var next = 0;
        foreach (var run in _runs)
        {
            for (; next < other._runs.Length && other._runs[next].Party.Id < run.Party.Id; next++)
            {
                union.Add(other._runs[next]);
            }

            var rival = next < other._runs.Length && other._runs[next].Party.Id == run.Party.Id ? other._runs[next++] : run;
            var (longer, shorter) = run.Length >= rival.Length ? (run, rival) : (rival, run);
            if (!longer.Extends(shorter))
            {
                return null;
            }

            union.Add(longer);
        }

        return new RunSet([.. union, .. other._runs.AsSpan(next)]);
    }

    /// <summary>Whether the set needs the party of <paramref name="run"/> to have taken more steps than that run has.</summary>
    private bool IsPast(Run run) => IndexOf(run.Party.Id) is >= 0 and var index && _runs[index].Length > run.Length;

    /// <returns>The index of the party's run, or the complement of the index at which it belongs.</returns>
    private int IndexOf(long party) => _runs.AsSpan().BinarySearch(new ByParty(party));

    private readonly struct ByParty(long party) : IComparable<Run>
    {
        public int CompareTo(Run? other) => party.CompareTo(other!.Party.Id);
    }
}
