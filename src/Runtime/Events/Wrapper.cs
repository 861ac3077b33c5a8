namespace Topology.Events;

/// <summary>A <c>Wrap</c>, <c>WrapAbort</c> or <c>Then</c> around some base events. A result passes them from the inside out.</summary>
internal abstract class Wrapper(Wrapper? outer, bool isThen = false)
{
    public Wrapper? Outer { get; } = outer;

    /// <summary>Whether this wrapper, or one around it, is a <c>Then</c>.</summary>
    public bool LeadsToThen { get; } = isThen || outer is { LeadsToThen: true };

    /// <summary>Replaces the result in the <see cref="ResultSlot{T}"/> with the wrapped one.</summary>
    /// <returns>Null if that is done. Otherwise a task, whose result is an action that puts the wrapped result in its slot.</returns>
    public virtual Task<Action>? Apply() => null;
}

internal sealed class FunctionWrapper<T, TResult>(Wrapper? outer, Func<T, TResult> after) : Wrapper(outer)
{
    public override Task<Action>? Apply()
    {
        ResultSlot<TResult>.Put(after(ResultSlot<T>.Take()));
        return null;
    }
}

internal sealed class AsyncFunctionWrapper<T, TResult>(Wrapper? outer, Func<T, ValueTask<TResult>> after) : Wrapper(outer)
{
    public override Task<Action>? Apply()
    {
        var wrapped = after(ResultSlot<T>.Take());
        if (!wrapped.IsCompletedSuccessfully)
        {
            return AwaitAsync(wrapped);
        }

        ResultSlot<TResult>.Put(wrapped.Result);
        return null;
    }

    private static async Task<Action> AwaitAsync(ValueTask<TResult> wrapped) =>
        ResultSlot<TResult>.PutLater(await wrapped.ConfigureAwait(false));
}

internal sealed class AbortWrapper(Wrapper? outer, Action onAbort) : Wrapper(outer)
{
    public void Spawn() => _ = Task.Run(onAbort);
}
