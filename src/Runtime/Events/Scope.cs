namespace Topology.Events;

/// <summary>A wrapper around some branches. The chosen branch's result leaves its scopes from the inside out.</summary>
internal abstract class Scope(Scope? outer)
{
    public Scope? Outer => outer;

    public virtual ValueTask<object?> LeaveAsync(object? result) => new(result);
}

internal sealed class WrapScope<T, TResult>(Scope? outer, Func<T, ValueTask<TResult>> after) : Scope(outer)
{
    public override ValueTask<object?> LeaveAsync(object? result)
    {
        var wrapped = after((T)result!);
        return wrapped.IsCompletedSuccessfully ? new ValueTask<object?>(wrapped.Result) : BoxAsync(wrapped);
    }

    private static async ValueTask<object?> BoxAsync(ValueTask<TResult> wrapped) => await wrapped.ConfigureAwait(false);
}

internal sealed class AbortScope(Scope? outer, Action onAbort) : Scope(outer)
{
    private Action? _onAbort = onAbort;

    public void Disarm() => _onAbort = null;

    public void Spawn()
    {
        if (_onAbort is not null)
        {
            _ = Task.Run(_onAbort);
        }
    }
}
