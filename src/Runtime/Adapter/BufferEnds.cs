using System.Diagnostics.CodeAnalysis;
using Topology.Kinds;

namespace Topology.Adapter;

// The ends of a CursorBuffer. They know its exact type, so its fast paths are inlined: a virtual call would cost as much as they do.
internal sealed class BufferReader<T>(CursorBuffer<T> buffer) : ReaderAdapter<T>(buffer)
{
    private readonly CursorBuffer<T> _buffer = buffer;

    public override bool TryRead([MaybeNullWhen(false)] out T item) => _buffer.TryReceive(out item);

    public override ValueTask<T> ReadAsync(CancellationToken cancellationToken = default) => ReadAsync(_buffer, cancellationToken);
}

internal sealed class BufferWriter<T>(CursorBuffer<T> buffer) : WriterAdapter<T>(buffer)
{
    private readonly CursorBuffer<T> _buffer = buffer;

    public override bool TryWrite(T item) => _buffer.TrySend(item);

    public override ValueTask WriteAsync(T item, CancellationToken cancellationToken = default) =>
        WriteAsync(_buffer, item, cancellationToken);
}
