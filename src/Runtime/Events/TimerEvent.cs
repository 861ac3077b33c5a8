using Topology.Transactions;

namespace Topology.Events;

/// <summary>A positive delay, timed from the start of each sync.</summary>
internal sealed class TimerEvent(TimeSpan delay, TimeProvider clock) : ChanEvent<TimeSpan>, IBaseEvent
{
    public ITransactionStep AsStep => new TimerStep(delay, clock);

    public Step TryHappen() => Step.NotReady;

    public void AddBranch(List<IBranch> branches, Wrapper? wrapper) => branches.Add(new Branch(delay, clock, wrapper));

    private protected override void AddTo(FlatEvent flat, Wrapper? wrapper) => flat.AddLeaf(this, wrapper);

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
