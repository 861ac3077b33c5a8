using System.Threading.Channels;

namespace Topology.Runtime.Evidence.Soak;

/// <summary>Passes messages through a shape, by every form of operation, while the parties cancel each other at random.</summary>
internal sealed class Traffic(Shape shape, int messages) : IDisposable
{
    private const int Crowd = 3;
    private const int OperationsPerCancellation = 25;

    private static readonly ChanEvent<int> Idle = Chan.Create<int>().ReceiveEvent();

    private readonly int _senders = shape.HasManySenders ? Crowd : 1;
    private readonly int _receivers = shape.HasManyReceivers ? Crowd : 1;
    private readonly Chan<int> _stream = shape.Create<int>();

    // A one-shot channel lasts for one attempt to send. Each receiver is told of each.
    private readonly List<Chan<Chan<int>>> _announcements = [];
    private CancellationTokenSource _cancellation = new();
    private int _cancelled;
    private int _received;

    public int Cancelled => _cancelled;

    /// <returns>How many messages never arrived.</returns>
    public async Task<int> RunAsync()
    {
        var ledger = new Ledger(messages, _senders);
        _announcements.AddRange(Enumerable.Range(0, _receivers).Select(_ => Chan.CreateOneToOne<Chan<int>>(16)));
        var sending = Task.WhenAll(Enumerable.Range(0, _senders).Select(sender => Task.Run(() => SendAllAsync(sender))));
        List<Task> parties =
        [
            CompleteAfterAsync(sending),
            .. Enumerable.Range(0, _receivers).Select(receiver => Task.Run(() => ReceiveAllAsync(receiver, ledger.OpenAccount()))),
        ];

        // The first failure is reported at once, since the other parties may then wait for ever.
        while (parties.Count > 0)
        {
            var before = Volatile.Read(ref _received);
            try
            {
                var ended = await Task.WhenAny(parties).WaitAsync(Threads.Deadline);
                parties.Remove(ended);
                await ended;
            }
            catch (TimeoutException) when (Volatile.Read(ref _received) != before)
            {
            }
        }

        return ledger.Missing;
    }

    public void Dispose() => _cancellation.Dispose();

    private async Task CompleteAfterAsync(Task sending)
    {
        await sending;
        _stream.Complete();
        _announcements.ForEach(announcements => announcements.Complete());
    }

    private async Task SendAllAsync(int sender)
    {
        var random = new Random(sender);
        for (var message = sender; message < messages; message += _senders)
        {
            while (!await (shape.IsOneShot ? TrySendOnFreshChannelAsync(message, random) : TrySendAsync(_stream, message, random)))
            {
            }
        }
    }

    private async ValueTask<bool> TrySendOnFreshChannelAsync(int message, Random random)
    {
        var channel = shape.Create<int>();
        foreach (var announcements in _announcements)
        {
            await announcements.SendAsync(channel);
        }

        // Completion releases those who get nothing. Where there are none it is left out, to keep to the fast path.
        var sent = await TrySendAsync(channel, message, random);
        if (!sent || _receivers > 1)
        {
            channel.Complete();
        }

        return sent;
    }

    private async ValueTask<bool> TrySendAsync(Chan<int> channel, int message, Random random)
    {
        var token = NextToken(random);
        try
        {
            switch (random.Next(32))
            {
                case 0:
                    channel.Send(message, token);
                    return true;
                case 1:
                    return channel.TrySend(message);
                case 2:
                    return await ChanEvent.Choose(channel.SendEvent(message), Idle).SyncAsync(token) == message;
                case 3:
                    await channel.AsChannel().Writer.WriteAsync(message, token);
                    return true;
                default:
                    await channel.SendAsync(message, token);
                    return true;
            }
        }
        catch (OperationCanceledException)
        {
            Interlocked.Increment(ref _cancelled);
            return false;
        }
    }

    private async Task ReceiveAllAsync(int receiver, Action<int> record)
    {
        var random = new Random(Crowd + receiver);
        if (shape.IsOneShot)
        {
            await foreach (var channel in _announcements[receiver].ReceiveAllAsync())
            {
                await ReceiveOneAsync(channel, record, random);
            }
        }
        else
        {
            while (await ReceiveOneAsync(_stream, record, random))
            {
            }
        }
    }

    /// <returns>False if the channel has ended.</returns>
    private async ValueTask<bool> ReceiveOneAsync(Chan<int> channel, Action<int> record, Random random)
    {
        while (true)
        {
            var token = NextToken(random);
            try
            {
                record(random.Next(32) switch
                {
                    0 => channel.Receive(token),
                    1 when await channel.AsChannel().Reader.WaitToReadAsync(token) && channel.TryReceive(out var message) => message,
                    2 => await ChanEvent.Choose(channel.ReceiveEvent(), Idle).SyncAsync(token),
                    3 => await channel.AsChannel().Reader.ReadAsync(token),
                    _ => await channel.ReceiveAsync(token),
                });
                Interlocked.Increment(ref _received);
                return true;
            }
            catch (OperationCanceledException)
            {
                Interlocked.Increment(ref _cancelled);
            }
            catch (ChannelClosedException)
            {
                return false;
            }
        }
    }

    /// <summary>Now and then cancels what the other parties have in flight: at once, or from a thread that races with delivery.</summary>
    private CancellationToken NextToken(Random random)
    {
        if (random.Next(OperationsPerCancellation) == 0)
        {
            var inUse = Interlocked.Exchange(ref _cancellation, new CancellationTokenSource());
            if (random.Next(2) == 0)
            {
                inUse.Cancel();
            }
            else
            {
                _ = inUse.CancelAsync();
            }
        }

        return random.Next(4) == 0 ? default : Volatile.Read(ref _cancellation).Token;
    }
}
