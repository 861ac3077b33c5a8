using System.Runtime.CompilerServices;

namespace Topology.Adapter;

/// <summary>The built-in <c>ReadAllAsync</c>, except that a message that is already there skips the iterator's state machine.</summary>
/// <remarks>Everything else is still an iterator's job, so waiting, tokens, errors and disposal behave as they do there.</remarks>
internal sealed class ReadAllEnumerable<T>(ReaderAdapter<T> reader, CancellationToken readAllToken) : IAsyncEnumerable<T>
{
    public IAsyncEnumerator<T> GetAsyncEnumerator(CancellationToken cancellationToken = default) =>
        new Enumerator(reader, readAllToken, cancellationToken);

    private sealed class Enumerator : IAsyncEnumerator<T>
    {
        private readonly ReaderAdapter<T> _reader;
        private readonly IAsyncEnumerator<bool> _iterator;
        private T? _current;

        // Whether the iterator stands at its yield, from where its next step would be a TryRead.
        private bool _isAtYield;

        public Enumerator(ReaderAdapter<T> reader, CancellationToken readAllToken, CancellationToken enumeratorToken)
        {
            _reader = reader;
            _iterator = WaitAndReadAsync(readAllToken).GetAsyncEnumerator(enumeratorToken);
        }

        public T Current => _current!;

        public ValueTask<bool> MoveNextAsync()
        {
            if (_isAtYield && _reader.TryRead(out _current))
            {
                return new ValueTask<bool>(true);
            }

            _isAtYield = false;
            return _iterator.MoveNextAsync();
        }

        public ValueTask DisposeAsync()
        {
            _isAtYield = false;
            return _iterator.DisposeAsync();
        }

        private async IAsyncEnumerable<bool> WaitAndReadAsync([EnumeratorCancellation] CancellationToken cancellationToken)
        {
            while (await _reader.WaitToReadAsync(cancellationToken).ConfigureAwait(false))
            {
                if (_reader.TryRead(out _current))
                {
                    _isAtYield = true;
                    yield return true;
                }
            }
        }
    }
}
