using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>What an awaiter wants run, and where. It is always queued, never run by the thread that finished the operation.</summary>
internal readonly struct Continuation
{
    // The pool serves a thread's own queue first, newest first. Every so often a continuation goes to the shared queue
    // instead, so that two tasks that keep waking each other cannot starve the rest.
    private const int LocalStreak = 64;

    [ThreadStatic]
    private static int _queuedByThread;

    private readonly Action<object?> _callback;
    private readonly object? _state;

    // A SynchronizationContext, a TaskScheduler, or null for the thread pool.
    private readonly object? _scheduler;

    public Continuation(Action<object?> callback, object? state, ValueTaskSourceOnCompletedFlags flags)
    {
        var flows = (flags & ValueTaskSourceOnCompletedFlags.FlowExecutionContext) != 0;
        _callback = flows ? InCurrentExecutionContext(callback) : callback;
        _state = state;
        _scheduler = (flags & ValueTaskSourceOnCompletedFlags.UseSchedulingContext) != 0 ? CurrentScheduler() : null;
    }

    /// <summary>Stands in for the thread pool, whose threads an explorer of interleavings cannot schedule.</summary>
    internal static Action<Action<object?>, object?>? PoolSubstitute { get; set; }

    public void Queue()
    {
        if (_scheduler is not null)
        {
            QueueOn(_scheduler, _callback, _state);
        }
        else if (PoolSubstitute is { } substitute)
        {
            substitute(_callback, _state);
        }
        else
        {
            ThreadPool.UnsafeQueueUserWorkItem(_callback, _state, preferLocal: ++_queuedByThread % LocalStreak != 0);
        }
    }

    private static void QueueOn(object scheduler, Action<object?> callback, object? state)
    {
        if (scheduler is SynchronizationContext context)
        {
            context.Post(callback.Invoke, state);
        }
        else
        {
            _ = Task.Factory.StartNew(callback, state, CancellationToken.None, TaskCreationOptions.DenyChildAttach, (TaskScheduler)scheduler);
        }
    }

    private static object? CurrentScheduler()
    {
        if (SynchronizationContext.Current is { } context && context.GetType() != typeof(SynchronizationContext))
        {
            return context;
        }

        var scheduler = TaskScheduler.Current;
        return scheduler == TaskScheduler.Default ? null : scheduler;
    }

    private static Action<object?> InCurrentExecutionContext(Action<object?> callback) =>
        ExecutionContext.Capture() is { } context ? state => ExecutionContext.Run(context, callback.Invoke, state) : callback;
}
