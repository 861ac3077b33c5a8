using System.Diagnostics.CodeAnalysis;
using System.Threading.Channels;

namespace Topology.Running.Tests.Recording;

/// <summary>A channel that tells two counters when each of its operations starts and ends.</summary>
internal sealed class RecordingChannel<T> : Channel<T>
{
    public RecordingChannel(Channel<T> inner, SideCounter sends, SideCounter receives)
    {
        Writer = new RecordingWriter(inner.Writer, sends);
        Reader = new RecordingReader(inner.Reader, receives);
    }

    private sealed class RecordingWriter(ChannelWriter<T> inner, SideCounter sends) : ChannelWriter<T>
    {
        public override bool TryComplete(Exception? error = null) => inner.TryComplete(error);

        public override bool TryWrite(T item)
        {
            using var operation = sends.Start(carriesMessage: true);
            return inner.TryWrite(item);
        }

        public override async ValueTask WriteAsync(T item, CancellationToken cancellationToken = default)
        {
            using var operation = sends.Start(carriesMessage: true);
            await sends.Gate;
            await inner.WriteAsync(item, cancellationToken);
        }

        public override async ValueTask<bool> WaitToWriteAsync(CancellationToken cancellationToken = default)
        {
            using var operation = sends.Start(carriesMessage: false);
            return await inner.WaitToWriteAsync(cancellationToken);
        }
    }

    private sealed class RecordingReader(ChannelReader<T> inner, SideCounter receives) : ChannelReader<T>
    {
        public override Task Completion => inner.Completion;

        public override bool CanCount => inner.CanCount;

        public override int Count => inner.Count;

        public override bool CanPeek => inner.CanPeek;

        public override bool TryPeek([MaybeNullWhen(false)] out T item)
        {
            using var operation = receives.Start(carriesMessage: false);
            return inner.TryPeek(out item);
        }

        public override bool TryRead([MaybeNullWhen(false)] out T item)
        {
            using var operation = receives.Start(carriesMessage: true);
            return inner.TryRead(out item);
        }

        public override async ValueTask<T> ReadAsync(CancellationToken cancellationToken = default)
        {
            using var operation = receives.Start(carriesMessage: true);
            await receives.Gate;
            return await inner.ReadAsync(cancellationToken);
        }

        public override async ValueTask<bool> WaitToReadAsync(CancellationToken cancellationToken = default)
        {
            using var operation = receives.Start(carriesMessage: false);
            return await inner.WaitToReadAsync(cancellationToken);
        }
    }
}
