using System.Collections.Immutable;
using Topology.Core;
using Topology.Events;

namespace Topology.Transactions;

/// <summary>The branch of a sync that stands for every <c>Then</c> in its event. It owns what the sync's runs leave behind.</summary>
internal sealed class Transaction : IBranch
{
    // Impossible runs are released whenever the list has doubled, so a sync that waits long does not keep every run it ever had.
    private const int FewestToSweep = 16;

    private readonly Leaf[] _firstSteps;
    private readonly Run _start;
    private bool _hasStarted;
    private Exception? _failure;

    // Searches on several threads add to these, under the latch. The first is null once the sync has ended.
    private Latch _latch;
    private List<(Run Run, Action Release)>? _owned = [];
    private ImmutableList<Run> _finished = [];
    private int _sweepAt = FewestToSweep;

    private Transaction(Sync sync, Leaf[] firstSteps) =>
        (Sync, _firstSteps, _start) = (sync, firstSteps, new Run(new Participant(sync.PartyId, sync, this)));

    public Sync Sync { get; }

    public ImmutableList<Run> FinishedRuns => Volatile.Read(ref _finished);

    /// <summary>The innermost wrapper around the first step of the committed run.</summary>
    public Wrapper? FirstWrapper => _start.Committed!.Wrapper;

    public Wrapper? Wrapper => CommittedRun.Wrapper;

    private Run CommittedRun
    {
        get
        {
            var run = _start;
            while (run.Committed is { } longer)
            {
                run = longer;
            }

            return run;
        }
    }

    /// <returns>Null if the event has no <c>Then</c>.</returns>
    public static Transaction? For(Sync sync, FlatEvent flat) =>
        flat.HasThen ? new(sync, [.. flat.Leaves.Where(static leaf => leaf.Wrapper is { LeadsToThen: true })]) : null;

    public void CheckPromises()
    {
        Sync.ExpectLateCalls();
        foreach (var leaf in _firstSteps)
        {
            leaf.Event.AsStep!.CheckPromise(_start);
        }
    }

    public bool TryCommit() => false;

    public void Register(Sync sync)
    {
        if (!_hasStarted)
        {
            _hasStarted = true;
            Search.Start(search => search.Propose(_start, _firstSteps));
        }
        else if (Volatile.Read(ref _failure) is { } failure)
        {
            sync.TryDecide(failure);
        }
        else
        {
            // A commit that was found while the sync was paused could not reserve it.
            Search.Start(search => FinishedRuns.ForEach(search.FindCommit));
        }
    }

    public void Unregister()
    {
        _latch.Enter();
        var owned = _owned;
        _owned = null;
        _latch.Exit();
        owned?.ForEach(static entry => entry.Release());
    }

    public void PutResult() => CommittedRun.PutResult!();

    /// <summary>Ends the sync with an exception, unless something else has ended it. Nothing has happened.</summary>
    public void Fail(Exception error) => Sync.TryDecide(Interlocked.CompareExchange(ref _failure, error, null) ?? error);

    public void AddFinished(Run run)
    {
        _latch.Enter();
        Volatile.Write(ref _finished, _finished.Add(run));
        _latch.Exit();

        // The caller reads the lists of other parties next. Of two runs that finish at once, one must see the other.
        Interlocked.MemoryBarrier();
        Own(run, static () => { });
    }

    /// <inheritdoc cref="Run.Own"/>
    public void Own(Run run, Action release)
    {
        _latch.Enter();
        _owned?.Add((run, release));
        var released = _owned is null ? [release] : _owned.Count >= _sweepAt ? TakeImpossible(_owned) : null;
        _latch.Exit();
        released?.ForEach(static release => release());
    }

    private List<Action> TakeImpossible(List<(Run Run, Action Release)> owned)
    {
        List<Action> released = [];
        _owned = [];
        foreach (var entry in owned)
        {
            if (entry.Run.IsPossible)
            {
                _owned.Add(entry);
            }
            else
            {
                released.Add(entry.Release);
            }
        }

        Volatile.Write(ref _finished, _finished.RemoveAll(static run => !run.IsPossible));
        _sweepAt = Math.Max(FewestToSweep, 2 * _owned.Count);
        return released;
    }
}
