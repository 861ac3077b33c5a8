using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>What an awaiter wants run, and where. It is always queued, never run by the thread that finished the operation.</summary>
internal readonly struct Continuation
{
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

    /// <summary>Whether this is to be run by <see cref="Relay"/>, rather than by <see cref="Post"/>.</summary>
    public bool IsForPool => _scheduler is null;

    public void Run() => _callback(_state);

    public void Post()
    {
        if (_scheduler is SynchronizationContext context)
        {
            context.Post(_callback.Invoke, _state);
        }
        else
        {
            _ = Task.Factory.StartNew(_callback, _state, CancellationToken.None, TaskCreationOptions.DenyChildAttach, (TaskScheduler)_scheduler!);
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
