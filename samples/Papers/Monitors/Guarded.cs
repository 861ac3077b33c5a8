namespace Papers.Monitors;

/// <summary>The monitor of the model: a value that is used under a lock, by threads that can wait for it to change.</summary>
internal sealed class Guarded<TState>(TState state)
{
    private readonly object _lock = new();
    private TState _state = state;

    /// <summary>Waits until the state is ready, replaces it, and wakes every waiter to look again.</summary>
    /// <returns>The state that was replaced.</returns>
    public TState When(Func<TState, bool> ready, Func<TState, TState> change)
    {
        lock (_lock)
        {
            while (!ready(_state))
            {
                Monitor.Wait(_lock);
            }

            (var before, _state) = (_state, change(_state));
            Monitor.PulseAll(_lock);
            return before;
        }
    }
}
