using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>What an awaiter wants run, and where. It is always queued, never run within the call that finished the operation.</summary>
/// <remarks>It is reused, and writes only the fields that change, since each reference that is stored costs a write barrier.</remarks>
internal sealed class Continuation : IThreadPoolWorkItem
{
    // Awaiters pass a static delegate, nearly always the same one, so it stays from one use to the next.
    private Action<object?>? _callback;
    private object? _state;

    // A SynchronizationContext, a TaskScheduler, or null for the thread pool.
    private object? _scheduler;
    private bool _isSet;

    /// <summary>False again once the continuation has been taken out to be run.</summary>
    public bool IsSet => Volatile.Read(ref _isSet);

    public void Set(Action<object?> callback, object? state, ValueTaskSourceOnCompletedFlags flags)
    {
        if ((flags & ValueTaskSourceOnCompletedFlags.FlowExecutionContext) != 0 && ExecutionContext.Capture() is { } context)
        {
            (callback, state) = (static action => ((Action)action!)(), Within(context, callback, state));
        }

        if ((flags & ValueTaskSourceOnCompletedFlags.UseSchedulingContext) != 0 && CurrentScheduler() is { } scheduler)
        {
            _scheduler = scheduler;
        }

        if (!ReferenceEquals(_callback, callback))
        {
            _callback = callback;
        }

        _state = state;
        _isSet = true;
    }

    public void Queue()
    {
        if (_scheduler is null)
        {
            LocalRunQueue.Queue(this);
        }
        else
        {
            Post();
        }
    }

    public void Run()
    {
        var (callback, state) = (_callback!, _state);
        Clear();
        callback(state);
    }

    void IThreadPoolWorkItem.Execute()
    {
        // With one core the pool may have one thread, and a program may then rely on its exact order.
        if (Environment.ProcessorCount > 1)
        {
            LocalRunQueue.Run(this);
        }
        else
        {
            Run();
        }
    }

    private static Action Within(ExecutionContext context, Action<object?> callback, object? state) =>
        () => ExecutionContext.Run(context, callback.Invoke, state);

    private static object? CurrentScheduler()
    {
        if (SynchronizationContext.Current is { } context && context.GetType() != typeof(SynchronizationContext))
        {
            return context;
        }

        var scheduler = TaskScheduler.Current;
        return scheduler == TaskScheduler.Default ? null : scheduler;
    }

    private void Post()
    {
        var (callback, state, scheduler) = (_callback!, _state, _scheduler);
        Clear();
        if (scheduler is SynchronizationContext context)
        {
            context.Post(callback.Invoke, state);
        }
        else
        {
            _ = Task.Factory.StartNew(
                callback, state, CancellationToken.None, TaskCreationOptions.DenyChildAttach, (TaskScheduler)scheduler!);
        }
    }

    private void Clear()
    {
        _state = _scheduler = null;
        Volatile.Write(ref _isSet, false);
    }
}
