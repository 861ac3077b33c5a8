namespace Topology.Events;

/// <summary>A positive delay, timed from the start of each sync.</summary>
internal sealed class TimerEvent(TimeSpan delay, TimeProvider clock) : ChanEvent<TimeSpan>, IBaseEvent
{
    public Step TryHappen(out object? result)
    {
        result = null;
        return Step.NotReady;
    }

    public IBranch CreateBranch(Scope? scope) => new Branch(delay, clock, scope);

    private protected override void Expand(Expansion expansion, Scope? scope) => expansion.AddLeaf(this, scope);

    private sealed class Branch(TimeSpan delay, TimeProvider clock, Scope? scope) : IBranch
    {
        private ITimer? _timer;

        public Scope? Scope => scope;

        public bool TryCommit() => false;

        public void Register(Sync sync) => _timer = clock.CreateTimer(_ => sync.TryDecide(this), null, delay, Timeout.InfiniteTimeSpan);

        public void Unregister() => _timer?.Dispose();

        public object? TakeResult() => delay;
    }
}
