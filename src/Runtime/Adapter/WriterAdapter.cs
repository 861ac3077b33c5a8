using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Topology.Waiting;

namespace Topology.Adapter;

[DebuggerDisplay("{DebuggerText,nq}")]
[DebuggerTypeProxy(typeof(ChanDebugView<>))]
internal class WriterAdapter<T>(Chan<T> channel) : ChannelWriter<T>
{
    public Chan<T> Channel => channel;

    internal string DebuggerText => channel.DebuggerText;

    public override bool TryComplete(Exception? error = null) => channel.TryComplete(error);

    public override bool TryWrite(T item) => channel.TrySend(item);

    public override ValueTask<bool> WaitToWriteAsync(CancellationToken cancellationToken = default) =>
        ChannelAdapter<T>.WatchAsync(channel, Role.WatchSend, cancellationToken);

    public override ValueTask WriteAsync(T item, CancellationToken cancellationToken = default) =>
        WriteAsync(channel, item, cancellationToken);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static ValueTask WriteAsync(Chan<T> channel, T item, CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            return ValueTask.FromCanceled(cancellationToken);
        }

        if (channel.BeginSend(item) is not { } waiter)
        {
            return default;
        }

        return waiter.IsClosed ? Refuse(waiter) : ChannelAdapter<T>.Pending(waiter, cancellationToken).Finished;
    }

    private static ValueTask Refuse(Waiter<T> closed)
    {
        var error = ChannelAdapter<T>.ErrorOf(closed);
        return ValueTask.FromException(error is OperationCanceledException ? error : Offer<T>.Closed(error));
    }
}
