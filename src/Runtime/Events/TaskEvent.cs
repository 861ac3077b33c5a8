namespace Topology.Events;

/// <summary>The completion of a task.</summary>
internal sealed class TaskEvent<T>(Task<T> task) : ChanEvent<T>, IBaseEvent
{
    public Step TryHappen(out object? result)
    {
        var isReady = task.IsCompleted;
        result = isReady ? task.GetAwaiter().GetResult() : null;
        return isReady ? Step.Done : Step.NotReady;
    }

    public IBranch CreateBranch(Scope? scope) => new Branch(task, scope);

    private protected override void Expand(Expansion expansion, Scope? scope) => expansion.AddLeaf(this, scope);

    private sealed class Branch(Task<T> task, Scope? scope) : IBranch
    {
        private Action? _detach;

        public Scope? Scope => scope;

        public bool TryCommit() => task.IsCompleted;

        public void Register(Sync sync)
        {
            // Cancelling a continuation is the only way to take it off a task.
            var attachment = new CancellationTokenSource();
            _detach = attachment.Cancel;
            _ = task.ContinueWith(
                _ => sync.TryDecide(this), attachment.Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);
        }

        public void Unregister() => _detach?.Invoke();

        public object? TakeResult() => task.GetAwaiter().GetResult();
    }
}
