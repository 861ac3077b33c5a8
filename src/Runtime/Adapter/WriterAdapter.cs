using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Topology.Waiting;

namespace Topology.Adapter;

internal sealed class WriterAdapter<T>(Chan<T> channel) : ChannelWriter<T>
{
    public override bool TryComplete(Exception? error = null) => channel.TryComplete(error);

    public override bool TryWrite(T item) => channel.TrySend(item);

    public override ValueTask<bool> WaitToWriteAsync(CancellationToken cancellationToken = default) =>
        ChannelAdapter<T>.WatchAsync(channel, Role.WatchSend, cancellationToken);

    public override ValueTask WriteAsync(T item, CancellationToken cancellationToken = default) =>
        !cancellationToken.IsCancellationRequested && channel.SendFast(item) == Step.Done ? default : WriteSlowAsync(item, cancellationToken);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private ValueTask WriteSlowAsync(T item, CancellationToken cancellationToken)
    {
        if (cancellationToken.IsCancellationRequested)
        {
            return ValueTask.FromCanceled(cancellationToken);
        }

        if (channel.SendOrPark(item) is not { } waiter)
        {
            return default;
        }

        if (!waiter.IsClosed)
        {
            return ChannelAdapter<T>.Pending(waiter, cancellationToken).Sent;
        }

        var error = ChannelAdapter<T>.ErrorOf(waiter);
        return ValueTask.FromException(error is OperationCanceledException ? error : Offer<T>.Closed(error));
    }
}
