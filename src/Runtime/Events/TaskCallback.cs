namespace Topology.Events;

/// <summary>Runs an action when a task completes. Disposing takes the action off the task, which may live much longer.</summary>
internal sealed class TaskCallback : IDisposable
{
    // Cancelling a continuation is the only way to take it off a task.
    private readonly CancellationTokenSource _attachment = new();

    public TaskCallback(Task task, Action action) =>
        _ = task.ContinueWith(_ => action(), _attachment.Token, TaskContinuationOptions.ExecuteSynchronously, TaskScheduler.Default);

    public void Dispose() => _attachment.Cancel();
}
