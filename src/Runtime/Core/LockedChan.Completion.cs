using System.Runtime.ExceptionServices;
using Topology.Waiting;

namespace Topology.Core;

// A channel is open, then completed (no more sends), then drained (no more receives). Both steps are taken under the lock.
internal abstract partial class LockedChan<T>
{
    private bool _isCompleted;
    private bool _isDrained;
    private Exception? _error;
    private TaskCompletionSource? _completion;

    /// <summary>The error that the channel was completed with, with the stack trace that it had then.</summary>
    /// <remarks>All waiters throw the same object. Throwing it from this keeps one waiter's frames out of the next's trace.</remarks>
    internal ExceptionDispatchInfo? CompletionError { get; private set; }

    /// <summary>A task that ends, as the channel was completed, once the channel is drained.</summary>
    internal Task Completion
    {
        get
        {
            if (Volatile.Read(ref _completion) is { } completion && !IsCompleted)
            {
                return completion.Task;
            }

            using var hold = Hold();
            if (_completion is null)
            {
                Volatile.Write(ref _completion, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously));
            }

            return _completion.Task;
        }
    }

    internal bool IsCompleted => Volatile.Read(ref _isCompleted);

    internal bool Close(Exception? error)
    {
        Enter();
        var closes = !IsCompleted;
        Offer<T>? finished;
        try
        {
            if (closes)
            {
                CloseLocked(error);
            }
        }
        finally
        {
            finished = Exit();
        }

        if (closes && finished?.Next is not null && CompletionError is { } captured)
        {
            CompletionError = WithAFrame(captured);
        }

        Notify(finished);
        return closes;
    }

    /// <summary>Gives a stack trace to an error that may never have been thrown.</summary>
    /// <remarks>Each throw restores this trace first. Were it empty, another waiter could read null in its catch block.</remarks>
    private static ExceptionDispatchInfo WithAFrame(ExceptionDispatchInfo error)
    {
        try
        {
            error.Throw();
        }
        catch (Exception thrown) when (thrown == error.SourceException)
        {
        }

        return ExceptionDispatchInfo.Capture(error.SourceException);
    }

    private void CloseLocked(Exception? error)
    {
        _error = error;
        CompletionError = error is null ? null : ExceptionDispatchInfo.Capture(error);
        Volatile.Write(ref _isCompleted, true);
        Queues.FinishAll(Role.Send, Outcome.Closed, error);
        Queues.FinishAll(Role.WatchSend, Outcome.Closed, error);
        Queues.Observer?.OnCompleted(error);
    }

    private bool IsClosedTo(Role role) => IsCompleted && (role.IsSending() || Buffered == 0);

    private void CloseIfDrained()
    {
        if (Buffered == 0)
        {
            Volatile.Write(ref _isDrained, true);
            Queues.FinishAll(Role.Receive, Outcome.Closed, _error);
            Queues.FinishAll(Role.WatchReceive, Outcome.Closed, _error);
        }
    }

    private void PublishCompletion()
    {
        if (Volatile.Read(ref _completion) is not { Task.IsCompleted: false } completion)
        {
            return;
        }

        if (_error is null)
        {
            completion.TrySetResult();
        }
        else if (_error is OperationCanceledException cancelled)
        {
            completion.TrySetCanceled(cancelled.CancellationToken);
        }
        else if (completion.TrySetException(_error))
        {
            // Receivers see the error too, so it must not count as unobserved.
            _ = completion.Task.Exception;
        }
    }
}
