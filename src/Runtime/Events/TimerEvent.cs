using Topology.Transactions;

namespace Topology.Events;

/// <summary>A positive delay, timed from the start of each sync.</summary>
internal sealed class TimerEvent(TimeSpan delay, TimeProvider clock) : BaseEvent<TimeSpan>
{
    public override ITransactionStep AsStep => new TimerStep(delay, clock);

    public override Step TryHappen(out TimeSpan result)
    {
        result = default;
        return Step.NotReady;
    }

    public override void AddBranch(List<IBranch> branches, Wrapper? wrapper) => branches.Add(new Branch(delay, clock, wrapper));

    private sealed class Branch(TimeSpan delay, TimeProvider clock, Wrapper? wrapper) : IBranch
    {
        private ITimer? _timer;
        private bool _hasFired;

        public Wrapper? Wrapper => wrapper;

        public bool TryCommit() => Volatile.Read(ref _hasFired);

        public void Register(Sync sync)
        {
            sync.ExpectLateCalls();
            _timer ??= clock.CreateTimer(_ => Fire(sync), null, delay, Timeout.InfiniteTimeSpan);
            if (Volatile.Read(ref _hasFired))
            {
                sync.TryDecide(this);
            }
        }

        public void Unregister() => _timer?.Dispose();

        public void PutResult() => ResultSlot<TimeSpan>.Put(delay);

        private void Fire(Sync sync)
        {
            Volatile.Write(ref _hasFired, true);
            sync.TryDecide(this);
        }
    }
}
