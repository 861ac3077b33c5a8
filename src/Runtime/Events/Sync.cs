using System.Runtime.ExceptionServices;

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
/// </remarks>
internal sealed class Sync(Expansion expansion)
{
    private readonly IBranch[] _branches = expansion.CreateBranches();

    // Null, then for good the chosen branch or the exception that ended the sync without one.
    private object? _decision;
    private TaskCompletionSource? _woken;
    private CancellationTokenRegistration _registration;

    public bool IsDecided => Volatile.Read(ref _decision) is not null;

    /// <returns>A task that completes, and never fails, when <see cref="End"/> may be called.</returns>
    public Task Start(CancellationToken cancellationToken)
    {
        try
        {
            _decision = expansion.GuardFailure;
            cancellationToken.ThrowIfCancellationRequested();
            if (_decision is null && !TryCommitOrOffer())
            {
                RegisterOutsideLocks(cancellationToken);
            }
        }
        catch (Exception error)
        {
            Decide(error);
        }

        return _woken?.Task ?? Task.CompletedTask;
    }

    public void Block(CancellationToken cancellationToken)
    {
        var woken = Start(cancellationToken);
        try
        {
            woken.Wait(CancellationToken.None);
        }
        catch (ThreadInterruptedException interruption)
        {
            // If a branch has happened already, its result is returned and the interruption waits its turn.
            Decide(interruption);
            woken.Wait(CancellationToken.None);
            if (_decision != interruption)
            {
                Thread.CurrentThread.Interrupt();
            }
        }
    }

    /// <summary>Withdraws what is still offered, spawns the abort actions, and returns or throws what was decided.</summary>
    public Chosen End()
    {
        _registration.Unregister();
        foreach (var branch in _branches)
        {
            branch.Unregister();
        }

        var chosen = _decision as IBranch;
        expansion.SpawnAborts(chosen?.Scope);
        if (chosen is null)
        {
            ExceptionDispatchInfo.Throw((Exception)_decision!);
        }

        return new Chosen(chosen.Result(), chosen.Scope);
    }

    /// <summary>Decides the sync, unless it is decided. The winner must call <see cref="Wake"/>.</summary>
    public bool TryClaim(object decision) => Interlocked.CompareExchange(ref _decision, decision, null) is null;

    public void Wake() => _woken?.SetResult();

    public void Decide(object decision)
    {
        if (TryClaim(decision))
        {
            Wake();
        }
    }

    private bool TryCommitOrOffer()
    {
        Random.Shared.Shuffle(_branches);
        var locks = new ChannelLocks(_branches);
        try
        {
            locks.Enter();
            foreach (var branch in _branches)
            {
                if (branch.TryCommit())
                {
                    _decision = branch;
                    return true;
                }
            }

            _woken = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            foreach (var branch in locks.Branches)
            {
                branch.Register(this);
            }

            return false;
        }
        finally
        {
            locks.Dispose();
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

        _registration = cancellationToken.UnsafeRegister(static (sync, token) => ((Sync)sync!).Decide(new OperationCanceledException(token)), this);
    }
}
