namespace Papers.Futures;

/// <summary>Schwinghammer et al.'s one-place buffer, made of futures and of cells with an atomic exchange.</summary>
/// <remarks>
/// Each side is a chain of futures: an operation waits for the last one and leaves its own for the next. Having had its
/// turn, it resolves the future left by the other side's latest operation, so puts and takes alternate.
/// </remarks>
public sealed class BufferFromFutures<T> : IBuffer<T>
{
    private Task _mayPut = Task.CompletedTask;
    private Task _mayTake;
    private TaskCompletionSource _nextTurn = new();
    private T _stored = default!;

    public BufferFromFutures() => _mayTake = _nextTurn.Task;

    public void Put(T value)
    {
        var successor = AwaitTurn(ref _mayPut);
        _stored = value;
        PassTurn(successor);
    }

    public T Take()
    {
        var successor = AwaitTurn(ref _mayTake);
        (var value, _stored) = (_stored, default!);
        PassTurn(successor);
        return value;
    }

    private static TaskCompletionSource AwaitTurn(ref Task chain)
    {
        var successor = new TaskCompletionSource();
        Interlocked.Exchange(ref chain, successor.Task).Wait();
        return successor;
    }

    private void PassTurn(TaskCompletionSource successor) => Interlocked.Exchange(ref _nextTurn, successor).SetResult();
}
