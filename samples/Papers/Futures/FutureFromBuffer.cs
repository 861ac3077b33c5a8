using Topology;

namespace Papers.Futures;

/// <summary>A future and its handle, made of one-place buffers, after Schwinghammer et al.</summary>
public sealed class FutureFromBuffer<T>
{
    // Holds the right to resolve the future, until somebody uses it.
    private readonly Chan<bool> _handle = Chan.Create<bool>(1);
    private readonly Chan<T> _value = Chan.Create<T>(1);

    public FutureFromBuffer() => _handle.Send(true);

    /// <exception cref="InvalidOperationException">The future is already resolved.</exception>
    public void Resolve(T value)
    {
        if (!_handle.TryReceive(out _))
        {
            throw new InvalidOperationException("A future can be resolved only once.");
        }

        _value.Send(value);
    }

    /// <summary>Waits for the value, and puts it back for the next reader.</summary>
    public async Task<T> ReadAsync()
    {
        var value = await _value.ReceiveAsync();
        await _value.SendAsync(value);
        return value;
    }
}
