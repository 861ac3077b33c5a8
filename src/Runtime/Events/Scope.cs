namespace Topology.Events;

/// <summary>A wrapper around some branches of one sync. The chosen branch's result leaves its scopes from the inside out.</summary>
internal abstract class Scope(Scope? outer)
{
    public Scope? Outer => outer;

    public bool EnclosesChosen { get; set; }

    public virtual ValueTask<object?> LeaveAsync(object? result) => new(result);
}

internal sealed class WrapScope<T, TResult>(Scope? outer, Func<T, ValueTask<TResult>> after) : Scope(outer)
{
    public override async ValueTask<object?> LeaveAsync(object? result) => await after((T)result!).ConfigureAwait(false);
}

internal sealed class AbortScope(Scope? outer, Action onAbort) : Scope(outer)
{
    public void SpawnUnlessChosen()
    {
        if (!EnclosesChosen)
        {
            _ = Task.Run(onAbort);
        }
    }
}
