namespace Papers.Futures;

/// <summary>Schwinghammer et al.'s one-place buffer of cells alone. It is correct, but whoever waits keeps a core busy.</summary>
public sealed class BusyWaitBuffer<T> : IBuffer<T>
{
    // There is one permit. It is in one of these cells, or with the operation that swapped it out.
    private bool _mayPut = true;
    private bool _mayTake;
    private T _stored = default!;

    public void Put(T value)
    {
        SpinFor(ref _mayPut);
        _stored = value;
        Volatile.Write(ref _mayTake, true);
    }

    public T Take()
    {
        SpinFor(ref _mayTake);
        (var value, _stored) = (_stored, default!);
        Volatile.Write(ref _mayPut, true);
        return value;
    }

    private static void SpinFor(ref bool permit)
    {
        var spinner = default(SpinWait);
        while (!Interlocked.Exchange(ref permit, false))
        {
            spinner.SpinOnce();
        }
    }
}
