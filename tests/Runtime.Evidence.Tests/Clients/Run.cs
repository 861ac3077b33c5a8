using System.Threading.Channels;

namespace Topology.Runtime.Evidence.Clients;

/// <summary>One run of a client on a real channel, with a record of what its parties saw.</summary>
internal sealed class Run(Client client, Chan<string> channel) : IDisposable
{
    private readonly Chan<string> _other = Chan.Create<string>();
    private readonly CancellationTokenSource _cancellation = new();
    private readonly TaskCompletionSource _start = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Observation[] _history = new Observation[3 * client.Operations.Length];
    private int _observed;

    public IReadOnlyList<Observation> History => _history[.._observed];

    /// <summary>An exception that no operation should throw.</summary>
    public Exception? Crash { get; private set; }

    /// <param name="onYourMarks">Called by each party between its head start and the race.</param>
    /// <returns>The task of each party.</returns>
    public Task[] Start(Action? onYourMarks = null)
    {
        Task[] parties = [.. client.Parties.Select(party => PlayAsync(party, onYourMarks))];
        _start.SetResult();
        return parties;
    }

    public void Dispose() => _cancellation.Dispose();

    private async Task PlayAsync(Party party, Action? onYourMarks)
    {
        for (var i = 0; i < party.Operations.Length && Crash is null; i++)
        {
            if (i == party.HeadStart)
            {
                await _start.Task.ConfigureAwait(false);
                onYourMarks?.Invoke();
            }

            var operation = party.Operations[i];
            Observe(operation, Status.Called);
            try
            {
                var result = PerformAsync(operation);
                if (!result.IsCompleted)
                {
                    Observe(operation, Status.Waiting);
                }

                Observe(operation, await result.ConfigureAwait(false));
            }
            catch (ChannelClosedException)
            {
                Observe(operation, Status.Closed);
            }
            catch (OperationCanceledException)
            {
                Observe(operation, Status.Cancelled);
            }
            catch (Exception error)
            {
                Crash ??= error;
            }
        }
    }

    private async Task<char> PerformAsync(Operation operation)
    {
        var token = operation.IsCancellable ? _cancellation.Token : default;
        var message = operation.Name.ToString();
        switch (operation.Verb)
        {
            case Verb.Send:
                await channel.SendAsync(message, token).ConfigureAwait(false);
                return Status.Yes;
            case Verb.Receive:
                return (await channel.ReceiveAsync(token).ConfigureAwait(false))[0];
            case Verb.BlockingSend:
                channel.Send(message, token);
                return Status.Yes;
            case Verb.BlockingReceive:
                return channel.Receive(token)[0];
            case Verb.TrySend:
                return Status.Of(channel.TrySend(message));
            case Verb.TryReceive:
                return channel.TryReceive(out var received) ? received[0] : Status.No;
            case Verb.WaitToSend:
                return Status.Of(await channel.AsChannel().Writer.WaitToWriteAsync(token).ConfigureAwait(false));
            case Verb.WaitToReceive:
                return Status.Of(await channel.AsChannel().Reader.WaitToReadAsync(token).ConfigureAwait(false));
            case Verb.Peek:
                return channel.AsChannel().Reader.TryPeek(out var next) ? next[0] : Status.No;
            case Verb.Count:
                return Status.Of(channel.AsChannel().Reader.Count);
            case Verb.Complete:
                return Status.Of(channel.TryComplete());
            case Verb.AwaitCompletion:
                await channel.AsChannel().Reader.Completion.ConfigureAwait(false);
                return Status.Yes;
            case Verb.Cancel:
                _cancellation.Cancel();
                return Status.Yes;
            default:
                return await ChanEvent.Choose([.. operation.Ways.Select(way => EventOf(way, message))])
                    .SyncAsync(token).ConfigureAwait(false);
        }
    }

    private ChanEvent<char> EventOf(Way way, string message)
    {
        var target = way.OnOther ? _other : channel;
        return way.Sends
            ? target.SendEvent(message).Wrap(_ => Status.Sent(way))
            : (way.OnlyEven ? target.ReceiveEvent(offered => way.Accepts(offered[0])) : target.ReceiveEvent())
                .Wrap(received => received[0]);
    }

    private void Observe(Operation operation, char status) => _history[Interlocked.Increment(ref _observed) - 1] = new(operation, status);
}
