using Topology.Events;

namespace Topology.Transactions;

/// <summary>Explores what one arrival makes possible for the transactions that wait, and commits when it can.</summary>
/// <remarks>
/// <para>
/// The method is that of Donnelly and Fluet's transactional events. Each <see cref="Run"/> of a transaction posts a
/// <see cref="Proposal"/> for each send or receive that it could do next. A proposal is paired with every earlier one on the
/// other side of its channel, plain waiting operations included, unless their runs exclude each other. A pair extends both runs
/// by a step, and they post their next proposals. When a run is finished, and every party that it depends on has a finished
/// run that agrees with it, all these runs are handed to <see cref="Commit"/>.
/// </para>
/// <para>
/// Nothing is missed. Proposals stay posted while their runs are possible, and of any two the later one does the pairing. A
/// finished run is listed before it looks for the others, so of the runs of a commit the last one to finish sees them all.
/// </para>
/// <para>
/// A search runs depth first on the thread of whoever arrived: a sync, a plain operation, a timer or a task. It holds no lock
/// while it runs user code, so searches may run side by side. Only a commit changes anything that a program can see.
/// </para>
/// </remarks>
internal sealed class Search
{
    /// <summary>The most steps by which one search may extend the runs of one sync.</summary>
    public const int MostSteps = 100_000;

    /// <summary>The most times that one search may compare a run of one sync with another run.</summary>
    public const int MostComparisons = 5_000_000;

    private readonly Stack<Action> _work = new();
    private readonly Dictionary<Transaction, (int Steps, int Comparisons)> _spent = [];

    private Search()
    {
    }

    /// <summary>Runs <paramref name="first"/> and all the work that follows from it.</summary>
    public static void Start(Action<Search> first)
    {
        var search = new Search();
        first(search);
        while (search._work.TryPop(out var work))
        {
            work();
        }
    }

    public void Push(Action work) => _work.Push(work);

    /// <summary>Goes on with a run once a task has completed: in this search if it already has, otherwise in a new one.</summary>
    public void When(Task task, Run run, Action<Search> then)
    {
        if (task.IsCompleted)
        {
            Push(() => GoOn(this));
        }
        else
        {
            run.Own(new TaskCallback(task, () => Start(GoOn)).Dispose);
        }

        void GoOn(Search search)
        {
            try
            {
                then(search);
            }
            catch (Exception error)
            {
                run.Fail(error);
            }
        }
    }

    /// <summary>Goes on with a run that has just taken a step.</summary>
    public void Continue(Run run)
    {
        if (run.Party.Transaction is not { } transaction || !run.IsPossible || !TrySpend(run, steps: 1, comparisons: 0))
        {
            return;
        }

        if (run.IsFinished)
        {
            transaction.AddFinished(run);
            FindCommit(run);
        }
        else
        {
            ProposeNext(run, run.PutResult!, run.Wrapper!);
        }
    }

    /// <summary>Proposes each of the base events as the run's next step, in random order.</summary>
    public void Propose(Run run, Leaf[] leaves)
    {
        Random.Shared.Shuffle(leaves);
        foreach (var (leaf, wrapper) in leaves)
        {
            leaf.AsStep!.Propose(this, run, wrapper);
        }
    }

    /// <summary>Tries to complete a finished run with a finished run of each party that it depends on, and commits them.</summary>
    public void FindCommit(Run finished)
    {
        var candidates = new Stack<RunSet>();
        candidates.Push(finished.Dependencies);
        while (candidates.TryPop(out var runs) && finished.IsPossible)
        {
            if (runs.Runs.FirstOrDefault(static run => !run.IsFinished) is not { } unfinished)
            {
                Commit.Try(runs);
                continue;
            }

            foreach (var ending in unfinished.Party.Transaction!.FinishedRuns)
            {
                if (!TryCompare(finished))
                {
                    return;
                }

                if (ending.Extends(unfinished) && runs.Union(ending.Dependencies) is { IsPossible: true } larger)
                {
                    candidates.Push(larger);
                }
            }
        }
    }

    /// <summary>Counts a comparison against the limit of the run's sync.</summary>
    /// <returns>False if the sync is over the limit, and has been failed.</returns>
    public bool TryCompare(Run run) => TrySpend(run, steps: 0, comparisons: 1);

    /// <summary>Passes a result outwards to the nearest <c>Then</c>, and proposes the event that this makes of it.</summary>
    private void ProposeNext(Run run, Action putResult, Wrapper wrapper)
    {
        try
        {
            putResult();
            for (; wrapper is not ThenWrapper; wrapper = wrapper.Outer!)
            {
                if (wrapper.Apply() is { } pending)
                {
                    When(pending, run, search => search.ProposeNext(run, pending.GetAwaiter().GetResult(), wrapper.Outer!));
                    return;
                }
            }

            var then = (ThenWrapper)wrapper;
            var next = new FlatEvent(then.MakeNext(), after: then);
            if (next.HasAborts)
            {
                run.Own(() => next.SpawnAborts(run.Committed?.Wrapper));
            }

            if (next.Failure is { } failure)
            {
                run.Fail(failure);
            }
            else if (next.Leaves.Count == 0)
            {
                run.MarkDeadEnd();
            }
            else
            {
                Propose(run, [.. next.Leaves]);
            }
        }
        catch (Exception error)
        {
            // The user's function belongs to the run's sync. The partner that happens to run it carries on.
            run.Fail(error);
        }
    }

    private bool TrySpend(Run run, int steps, int comparisons)
    {
        if (run.Party.Transaction is not { } transaction)
        {
            return true;
        }

        var spent = _spent.GetValueOrDefault(transaction);
        _spent[transaction] = spent = (spent.Steps + steps, spent.Comparisons + comparisons);
        if (spent is { Steps: <= MostSteps, Comparisons: <= MostComparisons })
        {
            return true;
        }

        transaction.Fail(new InvalidOperationException(FormattableString.Invariant(
            $"The search for a way to complete a Then passed its limit of {MostSteps:N0} steps or {MostComparisons:N0} comparisons. ")
            + "Nothing was sent or received. The event may recurse without end, or have too many orders in which to meet its partners."));
        return false;
    }
}
