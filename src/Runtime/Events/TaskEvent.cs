using Topology.Transactions;

namespace Topology.Events;

/// <summary>The completion of a task.</summary>
internal sealed class TaskEvent<T>(Task<T> task) : ChanEvent<T>, IBaseEvent
{
    public ITransactionStep AsStep => new TaskStep<T>(task);

    public Step TryHappen()
    {
        if (!task.IsCompletedSuccessfully)
        {
            return task.IsCompleted ? Step.Diverted : Step.NotReady;
        }

        ResultSlot<T>.Put(task.Result);
        return Step.Done;
    }

    public void AddBranch(List<IBranch> branches, Wrapper? wrapper) => branches.Add(new Branch(task, wrapper));

    private protected override void AddTo(FlatEvent flat, Wrapper? wrapper) => flat.AddLeaf(this, wrapper);

    private sealed class Branch(Task<T> task, Wrapper? wrapper) : IBranch
    {
        private TaskCallback? _callback;

        public Wrapper? Wrapper => wrapper;

        public bool TryCommit() => task.IsCompleted;

        public void Register(Sync sync)
        {
            sync.ExpectLateCalls();
            _callback ??= new TaskCallback(task, () => sync.TryDecide(this));
            if (task.IsCompleted)
            {
                sync.TryDecide(this);
            }
        }

        public void Unregister() => _callback?.Dispose();

        public void PutResult() => ResultSlot<T>.Put(task.GetAwaiter().GetResult());
    }
}
