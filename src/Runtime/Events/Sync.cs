using System.Runtime.ExceptionServices;
using System.Threading.Tasks.Sources;
using Topology.Waiting;

namespace Topology.Events;

/// <summary>One attempt to make an event happen, which may have to wait.</summary>
/// <remarks>
/// <para>
/// The sync locks all its channels and tries its branches in random order. If none is ready, it queues an offer for each
/// before it unlocks. It therefore never meets its own offers, and two syncs that could pair cannot miss each other.
/// </para>
/// <para>
/// From then on it is passive. Whoever would make a branch happen (a partner, a timer, a task, a token) must first win
/// the one compare-and-swap on the decision, so it commits exactly once and no claim is ever tentative. The sync
/// withdraws its other offers before its caller continues, so that a single side is free again by then.
/// </para>
/// <para>
/// Once its offers are withdrawn no channel knows of it, so a sync on channels alone can serve its event again. A timer or
/// a task may still call late, and must find the old decision.
/// </para>
/// </remarks>
internal sealed class Sync : IValueTaskSource, IWaiting
{
    private readonly Expansion _expansion;
    private readonly IBranch[] _branches;
    private ChannelLocks _locks;

    // Null, then the chosen branch or the exception that ended the sync without one.
    private object? _decision;
    private Signal _signal = new();

    public Sync(Expansion expansion)
    {
        _expansion = expansion;
        _branches = expansion.CreateBranches();
        _locks = new ChannelLocks(_branches);
    }

    public bool IsDecided => Volatile.Read(ref _decision) is not null;

    /// <returns>A task that completes, and never fails, when <see cref="End"/> may be called.</returns>
    public ValueTask WaitAsync(CancellationToken cancellationToken)
    {
        Start(cancellationToken);
        return new ValueTask(this, token: 0);
    }

    public void Block(CancellationToken cancellationToken)
    {
        Start(cancellationToken);
        _signal.Block(this);
    }

    /// <summary>Withdraws what is still offered, spawns the abort actions, and returns or throws what was decided.</summary>
    public Chosen End()
    {
        foreach (var branch in _branches)
        {
            branch.Unregister();
        }

        var chosen = _decision as IBranch;
        _expansion.SpawnAborts(chosen?.Scope);
        if (chosen is null)
        {
            ExceptionDispatchInfo.Throw((Exception)_decision!);
        }

        var result = new Chosen(chosen.TakeResult(), chosen.Scope);
        if (_locks.Branches.Length == _branches.Length && _signal.TryReset())
        {
            _decision = null;
            _expansion.Keep(this);
        }

        return result;
    }

    /// <summary>Decides the sync, unless it is decided. The winner must call <see cref="Wake"/>.</summary>
    public bool TryClaim(object decision) => Interlocked.CompareExchange(ref _decision, decision, null) is null;

    public void Wake() => _signal.Set(this);

    /// <summary>Decides the sync and wakes its caller, unless it is decided.</summary>
    public bool TryDecide(object decision)
    {
        if (!TryClaim(decision))
        {
            return false;
        }

        Wake();
        return true;
    }

    bool IWaiting.TryCancel(Exception reason) => TryDecide(reason);

    ValueTaskSourceStatus IValueTaskSource.GetStatus(short token) =>
        _signal.IsDone ? ValueTaskSourceStatus.Succeeded : ValueTaskSourceStatus.Pending;

    void IValueTaskSource.OnCompleted(Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags) =>
        _signal.Await(continuation, state, flags);

    void IValueTaskSource.GetResult(short token)
    {
    }

    private void Start(CancellationToken cancellationToken)
    {
        try
        {
            if (_expansion.GuardFailure is { } failure)
            {
                TryDecide(failure);
            }
            else if (cancellationToken.IsCancellationRequested)
            {
                TryDecide(new OperationCanceledException(cancellationToken));
            }
            else if (!TryCommitOrOffer())
            {
                RegisterOutsideLocks(cancellationToken);
            }
        }
        catch (Exception error)
        {
            TryDecide(error);
        }
    }

    private bool TryCommitOrOffer()
    {
        Random.Shared.Shuffle(_branches);
        try
        {
            _locks.Enter();
            foreach (var branch in _branches)
            {
                if (branch.TryCommit())
                {
                    // Nobody else knows of this sync yet, and its caller is not waiting, so this wins and runs no foreign code.
                    return TryDecide(branch);
                }
            }

            foreach (var branch in _locks.Branches)
            {
                branch.Register(this);
            }

            return false;
        }
        finally
        {
            _locks.Exit();
        }
    }

    private void RegisterOutsideLocks(CancellationToken cancellationToken)
    {
        foreach (var branch in _branches)
        {
            if (branch is not IChannelBranch)
            {
                branch.Register(this);
            }
        }

        _signal.CancelOn(this, cancellationToken);
    }
}
