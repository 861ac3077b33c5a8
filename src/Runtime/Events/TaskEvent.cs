using Topology.Transactions;

namespace Topology.Events;

/// <summary>The completion of a task.</summary>
internal sealed class TaskEvent<T>(Task<T> task) : BaseEvent<T>
{
    public override ITransactionStep AsStep => new TaskStep<T>(task);

    public override Step TryHappen(out T result)
    {
        var step = task.IsCompletedSuccessfully ? Step.Done : task.IsCompleted ? Step.Diverted : Step.NotReady;
        result = step == Step.Done ? task.Result : default!;
        return step;
    }

    public override void AddBranch(List<IBranch> branches, Wrapper? wrapper) => branches.Add(new Branch(task, wrapper));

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
